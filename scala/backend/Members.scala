package org.apache.spark.sql.rust.backend

import java.lang.reflect.{Constructor, Field, InvocationTargetException, Method, Modifier}
import java.util.concurrent.ConcurrentHashMap

import scala.util.Try

import org.apache.spark.util.Utils

/**
 * Calls public constructors and methods, and reads and writes fields, by reflection. A Scala
 * `object` counts as its class's static members.
 */
private[rust] object Members {
  private val classes = new ConcurrentHashMap[String, Class[_]]
  private val constructors = new ConcurrentHashMap[Any, Overload[Constructor[_]]]
  private val methods = new ConcurrentHashMap[Any, Overload[Method]]

  /** Loads a class. A nested class may be named with dots, as in source code. */
  def classNamed(name: String): Class[_] = cached(classes, name) {
    val spellings = Iterator.iterate(name)(_.replaceFirst("\\.([^.]*)$", "\\$$1"))
    val found = spellings.take(name.count(_ == '.') + 1).flatMap(n => load(n).orElse(load(n + "$")))
    if (found.hasNext) found.next()
    else {
      throw new ClassNotFoundException(
        s"$name; check the name, or add its jar with the setting spark.jars")
    }
  }

  private def load(name: String): Option[Class[_]] =
    try Some(Class.forName(name, true, Utils.getContextOrSparkClassLoader))
    catch { case _: ClassNotFoundException => None }

  def construct(owner: Class[_], args: Seq[Any]): Any = {
    val overload = cached(constructors, (owner, args.map(Arguments.signature))) {
      val all: Seq[Constructor[_]] = owner.getConstructors.toSeq
      if (all.isEmpty || Modifier.isAbstract(owner.getModifiers)) {
        throw new NoSuchMethodException(s"${owner.getName} has no public constructor")
      }
      Overloads.pick[Constructor[_]](s"new ${owner.getName}", all, args)
    }
    unwrapped(overload.member.newInstance(overload.arguments(args): _*))
  }

  def call(target: AnyRef, name: String, args: Seq[Any]): Any =
    invoke(target.getClass, Some(target), name, args)

  def callStatic(owner: Class[_], name: String, args: Seq[Any]): Any =
    invoke(owner, None, name, args)

  private def invoke(owner: Class[_], target: Option[AnyRef], name: String, args: Seq[Any]): Any = {
    val overload = cached(methods, (owner, target.isEmpty, name, args.map(Arguments.signature))) {
      val all = methodsNamed(owner, target.isEmpty, name)
      if (all.isEmpty) {
        val kind = if (target.isEmpty) "public static" else "public"
        throw new NoSuchMethodException(s"${owner.getName} has no $kind method `$name`")
      }
      val picked = Overloads.pick(s"${owner.getName}.$name", all, args)
      picked.copy(member = accessible(owner, picked.member))
    }
    val isStatic = Modifier.isStatic(overload.member.getModifiers)
    val receiver = if (isStatic) null else target.orElse(module(owner)).orNull
    unwrapped(overload.member.invoke(receiver, overload.arguments(args): _*))
  }

  private def methodsNamed(owner: Class[_], static: Boolean, name: String): Seq[Method] = {
    val own = owner.getMethods.toSeq.filter(_.getName == name)
    if (!static) own
    else {
      val statics = own.filter(method => Modifier.isStatic(method.getModifiers))
      if (statics.nonEmpty) statics
      else module(owner).toSeq.flatMap(m => methodsNamed(m.getClass, static = false, name))
    }
  }

  /** The Scala `object` of this name. */
  private def module(owner: Class[_]): Option[AnyRef] =
    load(owner.getName.stripSuffix("$") + "$").flatMap(field(_, "MODULE$")).map(_.get(null))

  /**
   * A public method of an inaccessible class can be called only through an accessible supertype
   * that declares it.
   */
  private def accessible(owner: Class[_], method: Method): Method = {
    def supertypes(of: Class[_]): Iterator[Class[_]] =
      Iterator[Class[_]](of) ++
        (Option[Class[_]](of.getSuperclass).iterator ++ of.getInterfaces.iterator)
          .flatMap(supertypes)
    val declarations = supertypes(owner).flatMap { kind =>
      Try(kind.getMethod(method.getName, method.getParameterTypes: _*)).toOption
    }
    (Iterator(method) ++ declarations)
      .find(m => Try(m.setAccessible(true)).isSuccess)
      .getOrElse(method)
  }

  /** Reads a field, or else calls the getter that a Scala `val` compiles to. */
  def get(owner: Class[_], target: Option[AnyRef], name: String): Any =
    field(owner, name, target) match {
      case Some(found) => found.get(target.orNull)
      case None if methodsNamed(owner, target.isEmpty, name).exists(_.getParameterCount == 0) =>
        invoke(owner, target, name, Nil)
      case None => throw noField(owner, name)
    }

  def set(owner: Class[_], target: Option[AnyRef], name: String, value: Any): Any = {
    val setter = name + "_$eq"
    field(owner, name, target) match {
      case Some(found) if Arguments.fits(value, found.getType, loose = true) =>
        found.set(target.orNull, Arguments.convert(value, found.getType))
      case Some(found) =>
        throw new IllegalArgumentException(s"`$found` can't hold ${Arguments.describe(value)}")
      case None if methodsNamed(owner, target.isEmpty, setter).nonEmpty =>
        invoke(owner, target, setter, Seq(value))
      case None => throw noField(owner, name)
    }
  }

  private def field(owner: Class[_], name: String, target: Option[AnyRef] = None): Option[Field] =
    owner.getFields.find { field =>
      field.getName == name && (target.isDefined || Modifier.isStatic(field.getModifiers))
    }

  private def noField(owner: Class[_], name: String) =
    new NoSuchFieldException(s"${owner.getName} has no public field `$name`")

  private def unwrapped(call: => Any): Any =
    try call
    catch { case wrapper: InvocationTargetException => throw wrapper.getCause }

  /** This avoids `computeIfAbsent`, which would hold a lock while a class initialises. */
  private def cached[K, V <: AnyRef](cache: ConcurrentHashMap[K, V], key: K)(make: => V): V =
    Option(cache.get(key)).getOrElse {
      val made = make
      cache.put(key, made)
      made
    }
}
