package org.apache.spark.sql.rust.common

import scala.collection.mutable.ArrayBuffer

/** One of the environment variables in [[RustEnv]]. `parse` throws for a wrong value. */
private[spark] final class Variable[T](
    val name: String,
    default: Option[String],
    parse: String => T) {

  /** The value in this JVM's environment, or else the default. An empty value counts as unset. */
  def value: Option[T] = sys.env.get(name).filter(_.nonEmpty).orElse(default).map(parse)

  override def toString: String = name
}

/** Collects the variables that [[RustEnv]] declares. */
private[spark] abstract class VariableRegistry {
  private val variables = ArrayBuffer.empty[Variable[_]]

  protected final def declare[T](
      name: String,
      default: Option[String],
      takes: String,
      parser: Parsers.Parser[T]): Variable[T] = {
    val variable = new Variable(name, default, Parsers.orRefuse(name, takes, parser))
    variables += variable
    variable
  }

  /** Refuses a wrong value in any of them. */
  final def check(): Unit = variables.foreach(_.value)
}
