package org.apache.spark.sql.rust.common

import java.lang.reflect.{InvocationTargetException, Method}

/** Reads and copies the objects of libraries that we don't compile against, such as Delta Lake. */
private[rust] object Reflect {

  /** Calls a method that has no parameters, such as a Scala `val`. */
  def member(of: AnyRef, name: String): AnyRef =
    invoke(of.getClass.getMethod(name), of)

  /**
   * Calls a case class's `copy`, with `changes` to the parameters at some positions, which start at
   * 1.
   */
  def copy(of: AnyRef, changes: (Int, AnyRef)*): AnyRef = {
    val method = of.getClass.getMethods.filter(_.getName == "copy").head
    val arguments = (1 to method.getParameterCount).map { position =>
      changes.toMap.getOrElse(position, member(of, "copy$default$" + position))
    }
    invoke(method, of, arguments: _*)
  }

  private def invoke(method: Method, of: AnyRef, arguments: AnyRef*): AnyRef =
    try method.invoke(of, arguments: _*)
    catch { case failure: InvocationTargetException => throw failure.getCause }
}
