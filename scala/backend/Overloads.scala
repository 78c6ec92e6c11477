package org.apache.spark.sql.rust.backend

import java.lang.reflect.{Executable, Method}

/** A method or constructor, and whether trailing arguments are gathered into its varargs. */
private[rust] final case class Overload[T <: Executable](member: T, usesVarargs: Boolean) {
  private val declared: Array[Class[_]] = member.getParameterTypes

  def takes(count: Int): Boolean =
    if (usesVarargs) count >= declared.length - 1 else count == declared.length

  def parameter(i: Int): Class[_] =
    if (usesVarargs && i >= declared.length - 1) declared.last.getComponentType else declared(i)

  def arguments(args: Seq[Any]): Array[AnyRef] = {
    val fixed = declared.length - 1
    val all = if (usesVarargs) args.take(fixed) :+ ListArgument(args.drop(fixed).toVector) else args
    Array.tabulate(declared.length)(i => Arguments.convert(all(i), declared(i)))
  }
}

/**
 * Picks an overload in Java's three phases (JLS 15.12.2): by subtyping alone, then with boxing,
 * then with varargs. In the first phase that has candidates, the most specific one wins.
 */
private[rust] object Overloads {
  def pick[T <: Executable](name: => String, members: Seq[T], args: Seq[Any]): Overload[T] = {
    def applicable(candidates: Seq[Overload[T]], loose: Boolean) = candidates.filter { c =>
      c.takes(args.length) && args.indices.forall(i =>
        Arguments.fits(args(i), c.parameter(i), loose))
    }
    def problem(text: String, candidates: Seq[Executable]) = new NoSuchMethodException(
      s"$name $text (${args.map(Arguments.describe).mkString(", ")}); it takes " +
        candidates.map(parameters).distinct.sorted.mkString(" or "))

    val fixed = members.map(Overload(_, usesVarargs = false))
    val withVarargs = members.filter(_.isVarArgs).map(Overload(_, usesVarargs = true))
    val phases = Iterator(fixed -> false, fixed -> true, withVarargs -> true)
    val found = phases
      .map { case (candidates, loose) => applicable(candidates, loose) }
      .find(_.nonEmpty)
      .getOrElse(throw problem("can't be called with", members))

    val best = found.filter(a => found.forall(b => atLeastAsSpecific(a, b, args)))
    if (best.isEmpty) throw problem("is ambiguous for", found.map(_.member))
    // The arguments can't tell the rest apart, as with a bridge method and its target, so any
    // stable choice will do.
    best.minBy { overload =>
      val ranks = args.indices.map(i => rank(overload.parameter(i))).sum
      (ranks, isBridge(overload.member), parameters(overload.member))
    }
  }

  private def atLeastAsSpecific(a: Overload[_], b: Overload[_], args: Seq[Any]): Boolean =
    args.indices.forall { i =>
      val ours = a.parameter(i)
      val theirs = b.parameter(i)
      args(i) match {
        case _: ListArgument | _: MapArgument if rank(ours) != rank(theirs) =>
          ours != classOf[Object]
        case ListArgument(items) if ours.isArray =>
          items.isEmpty || Arguments.isSubtype(ours.getComponentType, theirs.getComponentType) ||
          ours.getComponentType.isPrimitive && !theirs.getComponentType.isPrimitive
        case _ => Arguments.isSubtype(ours, theirs)
      }
    }

  /**
   * Orders the forms of a collection parameter. Spark often has equivalent overloads for an array,
   * a `Seq` and a `List`.
   */
  private def rank(parameter: Class[_]): Int =
    if (parameter == classOf[Object]) 3
    else if (parameter.isArray) 0
    else if (Arguments.isScala(parameter)) 1
    else 2

  private def isBridge(member: Executable): Boolean = member match {
    case method: Method => method.isBridge
    case _ => false
  }

  private def parameters(member: Executable): String =
    member.getParameterTypes.map(_.getTypeName.split('.').last).mkString("(", ", ", ")")
}
