package org.apache.spark.sql.rust.api

import java.lang.reflect.{Array => Arrays, InvocationTargetException, Method}

import scala.jdk.CollectionConverters._

import org.apache.spark.ml.param.{Param, ParamMap, ParamPair, Params}

/**
 * Reads and sets MLlib's params by name. It goes through a stage's own accessors, since some do
 * more than store: setting `threshold` clears `thresholds`.
 */
object Stages {
  def param(stage: Params, name: String): Param[Any] = {
    if (!stage.hasParam(name)) {
      throw new IllegalArgumentException(
        s"${stage.getClass.getSimpleName} has no param `$name` in this Spark; it has " +
          names(stage).mkString(", "))
    }
    stage.getParam(name)
  }

  def names(stage: Params): Array[String] = stage.params.map(_.name)

  def get(stage: Params, name: String): Any = {
    val found = param(stage, name)
    accessor(stage, "get", name).fold(stage.getOrDefault(found))(invoke(_, stage))
  }

  def set(stage: Params, name: String, value: AnyRef): Params = {
    val checked = pair(stage, name, value)
    accessor(stage, "set", name, paramType(stage, name)) match {
      case Some(setter) => invoke(setter, stage, checked.value.asInstanceOf[AnyRef])
      case None => stage.set(checked.param, checked.value)
    }
    stage
  }

  def clear(stage: Params, name: String): Params = stage.clear(param(stage, name))

  /** Calls `isSet`, `explainParam` or another method of `Params` that takes a param. */
  def ask(stage: Params, method: String, name: String): Any =
    invoke(classOf[Params].getMethod(method, classOf[Param[_]]), stage, param(stage, name))

  /**
   * Pairs a param with a value, converted to the param's type. Spark would notice a wrong type only
   * in the middle of a job.
   */
  def pair(stage: Params, name: String, value: AnyRef): ParamPair[Any] = {
    val found = param(stage, name)
    val wanted = paramType(stage, name)
    val converted = convert(value, wanted).getOrElse {
      val actual = Option(value).fold("null")(v => s"the ${v.getClass.getSimpleName} $v")
      throw new IllegalArgumentException(
        s"the param `$name` of ${stage.getClass.getSimpleName} is of type " +
          s"${wanted.getSimpleName}, and can't be $actual")
    }
    ParamPair(found, converted)
  }

  /** Returns, for each entry, its stage's uid, its name, and its value as text. */
  def describe(map: ParamMap): Array[Array[String]] =
    pairs(map).map(pair => Array(pair.param.parent, pair.param.name, text(pair.value)))

  def pairs(map: ParamMap): Array[ParamPair[_]] =
    map.toSeq.toArray[ParamPair[_]].sortBy(pair => (pair.param.name, pair.param.parent))

  private def text(value: Any): String = value match {
    case items: Array[_] => items.iterator.map(text).mkString("[", ", ", "]")
    case words: String => "\"" + words + "\""
    case other => String.valueOf(other)
  }

  private def convert(value: Any, to: Class[_]): Option[Any] = value match {
    case n: Number if to == classOf[Double] => Some(n.doubleValue)
    case n: Number if to == classOf[Long] && n.longValue.toDouble == n.doubleValue =>
      Some(n.longValue)
    case n: Number if to == classOf[Int] && n.intValue.toDouble == n.doubleValue => Some(n.intValue)
    case flag: Boolean if to == classOf[Boolean] => Some(flag)
    case list: java.util.List[_] if to.isArray =>
      val items = list.asScala.toVector.map(convert(_, to.getComponentType))
      Some(Arrays.newInstance(to.getComponentType, items.length))
        .filter(_ => items.forall(_.isDefined))
        .map { array =>
          items.indices.foreach(i => Arrays.set(array, i, items(i).get))
          array
        }
    case _ => Some(value).filter(to.isInstance)
  }

  /** A param's type is erased, so it is taken from the getter. */
  private def paramType(stage: Params, name: String): Class[_] =
    accessor(stage, "get", name).fold[Class[_]](classOf[AnyRef])(_.getReturnType)

  private def accessor(stage: Params, verb: String, name: String, takes: Class[_]*) =
    try Some(stage.getClass.getMethod(verb + name.capitalize, takes: _*))
    catch { case _: NoSuchMethodException => None }

  private def invoke(method: Method, stage: Params, args: AnyRef*): Any =
    try method.invoke(stage, args: _*)
    catch { case wrapper: InvocationTargetException => throw wrapper.getCause }
}
