package org.apache.spark.sql.rust.backend

import java.lang.reflect.{Array => Arrays}
import java.util.{ArrayList, LinkedHashMap, LinkedHashSet}

import scala.collection.immutable.ListMap
import scala.jdk.CollectionConverters._
import scala.util.Properties

/** A number, `bool` or `char` from Rust, which counts as a primitive in overload resolution. */
private[rust] final case class Primitive(kind: Class[_], boxed: AnyRef)

/** A list from Rust, which is converted to the array or collection that its parameter needs. */
private[rust] final case class ListArgument(items: Vector[Any])

/** A map from Rust, which is converted to the kind of map that its parameter needs. */
private[rust] final case class MapArgument(entries: Vector[(Any, Any)])

/** Decides which parameter types accept an argument from Rust, and converts it to one. */
private[rust] object Arguments {
  private val numbers: Seq[Class[_]] =
    Seq(classOf[Byte], classOf[Short], classOf[Int], classOf[Long], classOf[Float], classOf[Double])

  private val unboxed: Map[Class[_], Class[_]] = Map(
    classOf[java.lang.Boolean] -> classOf[Boolean],
    classOf[java.lang.Character] -> classOf[Char],
    classOf[java.lang.Byte] -> classOf[Byte],
    classOf[java.lang.Short] -> classOf[Short],
    classOf[java.lang.Integer] -> classOf[Int],
    classOf[java.lang.Long] -> classOf[Long],
    classOf[java.lang.Float] -> classOf[Float],
    classOf[java.lang.Double] -> classOf[Double]
  )

  private final case class Conversion[T](result: Class[_], make: Vector[T] => AnyRef)

  // In each table, the first conversion that fits is used. So an `Object` parameter gets a Java
  // collection.
  private val listConversions = Seq[Conversion[AnyRef]](
    Conversion(classOf[ArrayList[_]], items => new ArrayList(items.asJava)),
    Conversion(classOf[Vector[_]], items => items),
    Conversion(classOf[List[_]], _.toList),
    Conversion(classOf[Set[_]], _.toSet),
    Conversion(classOf[LinkedHashSet[_]], items => new LinkedHashSet(items.asJava))
  )

  private val mapConversions = Seq[Conversion[(AnyRef, AnyRef)]](
    Conversion(classOf[LinkedHashMap[_, _]], javaMap),
    Conversion(classOf[Map[_, _]], scalaMap)
  )

  /**
   * Builds a map that keeps its order, which can show in results, as in the columns of
   * `withColumns`. `ListMap` is slow when it is large, but `VectorMap` needs Scala 2.13.
   */
  private def scalaMap(entries: Vector[(AnyRef, AnyRef)]): AnyRef =
    if (entries.length <= 16 || Properties.versionNumberString.startsWith("2.12.")) {
      ListMap(entries: _*)
    } else {
      val vectorMap = Members.classNamed("scala.collection.immutable.VectorMap")
      Members.callStatic(vectorMap, "from", Seq(entries)).asInstanceOf[AnyRef]
    }

  private def javaMap(entries: Vector[(AnyRef, AnyRef)]): AnyRef = {
    val map = new LinkedHashMap[AnyRef, AnyRef]
    entries.foreach { case (key, value) => map.put(key, value) }
    map
  }

  private def conversionTo[T](
      conversions: Seq[Conversion[T]],
      to: Class[_]): Option[Vector[T] => AnyRef] =
    conversions.collectFirst {
      case Conversion(result, make) if to.isAssignableFrom(result) => make
    }

  /** Subtyping as the Java language defines it, which includes the widening of primitives. */
  def isSubtype(from: Class[_], to: Class[_]): Boolean =
    if (from == to) true
    else if (from == classOf[Char]) isSubtype(classOf[Int], to)
    else if (from.isPrimitive) numbers.contains(from) && numbers.indexOf(from) < numbers.indexOf(to)
    else to.isAssignableFrom(from)

  /**
   * Whether a parameter of type `to` accepts `value`. `loose` also allows boxing and unboxing, text
   * for an enum, and a bare value for an `Option`.
   */
  def fits(value: Any, to: Class[_], loose: Boolean): Boolean = value match {
    case null => !to.isPrimitive
    case _ if loose && to == classOf[Option[_]] => true
    case Primitive(kind, boxed) => isSubtype(kind, to) || loose && to.isInstance(boxed)
    case ListArgument(items) if to.isArray => items.forall(fits(_, to.getComponentType, true))
    case _: ListArgument | _: MapArgument if to == classOf[Object] => loose
    case _: ListArgument => conversionTo(listConversions, to).isDefined
    case _: MapArgument => conversionTo(mapConversions, to).isDefined
    case _: String if to.isEnum => loose
    case _ if to.isPrimitive => loose && unboxed.get(value.getClass).exists(isSubtype(_, to))
    case _ => to.isInstance(value)
  }

  /** Converts a value that `fits`. A number stays boxed, since reflection unboxes and widens it. */
  def convert(value: Any, to: Class[_]): AnyRef = value match {
    case _ if to == classOf[Option[_]] && !to.isInstance(value) => Option(nested(value, to))
    case Primitive(_, boxed) => boxed
    case ListArgument(items) if to.isArray =>
      val array = Arrays.newInstance(to.getComponentType, items.length)
      items.indices.foreach(i => Arrays.set(array, i, convert(items(i), to.getComponentType)))
      array
    case ListArgument(items) => conversionTo(listConversions, to).get(items.map(nested(_, to)))
    case MapArgument(entries) =>
      conversionTo(mapConversions, to).get(entries.map { case (k, v) =>
        nested(k, to) -> nested(v, to)
      })
    case name: String if to.isEnum =>
      val constants = to.getEnumConstants.toSeq.map(_.asInstanceOf[Enum[_]])
      constants.find(_.name == name).getOrElse {
        throw new IllegalArgumentException(
          s"${to.getName} has no constant `$name`; it has ${constants.mkString(", ")}")
      }
    case other => other.asInstanceOf[AnyRef]
  }

  /**
   * Converts an item of a collection. A Scala collection holds Scala collections, and a Java one
   * Java's.
   */
  private def nested(item: Any, outer: Class[_]): AnyRef = item match {
    case _: ListArgument if isScala(outer) => convert(item, classOf[Vector[_]])
    case _: MapArgument if isScala(outer) => convert(item, classOf[Map[_, _]])
    case _ => plain(item)
  }

  def isScala(kind: Class[_]): Boolean = kind.getName.startsWith("scala.")

  /** Converts a value that has no parameter type to go by. */
  def plain(value: Any): AnyRef = convert(value, classOf[Object])

  /** A key for caching overload resolution. Values with equal keys fit the same parameters. */
  def signature(value: Any): Any = value match {
    case null => None
    case Primitive(kind, _) => kind
    case ListArgument(items) => items.iterator.map(signature).toSet
    case other => other.getClass
  }

  def describe(value: Any): String = value match {
    case null => "null"
    case Primitive(kind, _) => kind.getName
    case ListArgument(items) => items.map(describe).distinct.mkString("[", " | ", "]")
    case _: MapArgument => "Map"
    case other => other.getClass.getTypeName
  }
}
