package org.apache.spark.sql.rust.execution.rules

import scala.collection.mutable

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.Literal.{FalseLiteral, TrueLiteral}
import org.apache.spark.sql.catalyst.expressions.aggregate.{AggregateExpression, AggregateFunction}
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.trees.TreePattern.SCALA_UDF
import org.apache.spark.sql.rust.execution.batching.ExactKey
import org.apache.spark.sql.rust.execution.scalar.{RustCall, RustEval, RustUdf, ShortCircuits}
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf
import org.apache.spark.sql.rust.execution.scalar.ShortCircuits.cannotFail

/**
 * Takes the Rust calls out of expressions, and stacks `RustEval`s on `plan` to compute them.
 *
 * A call is lifted with its skips: the conditions under which Spark would not have reached it. The
 * calls of one round share a `RustEval`. A call waits for the next round if the JVM needs another's
 * result to compute its arguments or its skips. One whose skips are unknown stays where it is, and
 * is evaluated there.
 */
private[rust] final class Lifter(var plan: LogicalPlan) {
  import Lifter._

  /** The deterministic calls that are lifted already, each with its skips and its result. */
  private val known = mutable.Map.empty[ExactKey, List[(Set[ExactKey], Attribute)]]
  private val round = mutable.ArrayBuffer.empty[Lifted]

  def lift[T <: Expression](expressions: Seq[T]): Seq[T] = {
    val lifted = expressions.map(rewrite(_, Vector.empty).asInstanceOf[T])
    if (round.nonEmpty) {
      plan = RustEval(callsOfRound(), round.map(_.result).toVector, plan.output, plan)
      round.clear()
    }
    if (lifted == expressions) lifted else lift(lifted)
  }

  private def rewrite(expression: Expression, skips: Skips): Expression = expression match {
    case _ if !hasUdf(expression) => expression
    case udf: RustUdf =>
      reusing(udf, skips, result => !isInRound(result)) match {
        case ready: RustUdf if isReady(ready) =>
          knownResult(ready, skips).orElse(sharedKey(ready)).getOrElse(added(ready, skips))
        case other => rewriteChildren(other, skips)
      }
    // Spark groups by the arguments of a distinct aggregate, so it evaluates all of them.
    case AggregateExpression(function, _, true, None, _) =>
      val lifted = function.mapChildren(rewrite(_, skips)).asInstanceOf[AggregateFunction]
      expression.withNewChildren(Seq(lifted))
    case _ => rewriteChildren(expression, skips)
  }

  private def rewriteChildren(parent: Expression, skips: Skips): Expression = {
    val children = parent.children.toArray
    val skipsOf = ShortCircuits.skips(parent, children(_))
    for (index <- ShortCircuits.evaluationOrder(parent) if hasUdf(children(index))) {
      children(index) = skipsOf(index).filter(_.forall(canTest)) match {
        case Some(own) => rewrite(children(index), skips ++ own)
        case None => reusing(children(index), skips, _ => true)
      }
    }
    parent.withNewChildren(children.toVector)
  }

  /** Replaces each call that has a result on all the rows that `skips` leaves. */
  private def reusing(expression: Expression, skips: Skips, mayUse: Attribute => Boolean) =
    expression.transformDownWithPruning(_.containsPattern(SCALA_UDF)) { case udf: RustUdf =>
      knownResult(udf, skips).filter(mayUse).getOrElse(udf)
    }

  private def knownResult(udf: RustUdf, skips: Skips): Option[Attribute] = {
    lazy val present = skips.map(canonicalKey).toSet
    known.getOrElse(canonicalKey(udf), Nil).collectFirst {
      case (skipped, result) if skipped.isEmpty || skipped.subsetOf(present) => result
    }
  }

  private def sharedKey(udf: RustUdf): Option[Attribute] = {
    def unguarded(udf: RustUdf): RustCall = {
      val arguments = udf.arguments.map {
        case inner: RustUdf => unguarded(inner)
        case other => other
      }
      RustCall(udf.function, arguments :+ TrueLiteral)
    }
    SharedKeys.find(unguarded(udf), plan).map { case (result, widened) =>
      plan = widened
      result
    }
  }

  /** Gives the call's result, or the call itself if it has to wait for the next round. */
  private def added(udf: RustUdf, skips: Skips): Expression = {
    // Only the worker sees a result of this round, so the JVM can't use it to skip anything.
    val unprotected = skips.dropWhile(resultTestedBy(_).isEmpty)
    val isSafe = unprotected.isEmpty || (unprotected ++ inputsOf(udf)).forall(cannotFail)
    // A worker runs the functions of one binary.
    if (!isSafe || round.headOption.exists(first => !hasSameBinary(first.udf, udf))) udf
    else {
      val result = AttributeReference(udf.name, udf.dataType)()
      round += Lifted(udf, skips, result)
      if (udf.deterministic) {
        val key = canonicalKey(udf)
        known(key) = known.getOrElse(key, Nil) :+ (skips.map(canonicalKey).toSet -> result)
      }
      result
    }
  }

  private def isInRound(column: Attribute): Boolean = round.exists(_.result.exprId == column.exprId)

  /** If `skip` asks whether a result of this round is null, gives the index of that result. */
  private def resultTestedBy(skip: Expression): Option[Int] = skip match {
    case IsNull(column: Attribute) if !plan.outputSet.contains(column) =>
      Some(round.indexWhere(_.result.exprId == column.exprId)).filter(_ >= 0)
    case _ => None
  }

  private def canTest(skip: Expression): Boolean =
    skip.deterministic && isPlain(skip) || resultTestedBy(skip).isDefined

  /** Whether the JVM can evaluate it on the rows of `plan` as that stands. */
  private def isPlain(expression: Expression): Boolean =
    expression.references.subsetOf(plan.outputSet) && !expression.exists {
      case _: RustUdf | _: AggregateExpression | _: WindowExpression => true
      case _ => false
    }

  private def isReady(udf: RustUdf): Boolean = udf.arguments.forall {
    case inner: RustUdf => hasSameBinary(inner, udf) && isReady(inner)
    case other => isPlain(other)
  }

  /** A call that appears under several guards runs once, on the rows that any of them leaves. */
  private def callsOfRound(): Seq[RustCall] = {
    val uses = for {
      lifted <- round.toVector
      udf <- withInnerCalls(lifted.udf) if udf.deterministic
    } yield canonicalKey(udf) -> lifted.skips
    val skipsOfUses = uses.groupBy(_._1).map { case (key, all) => key -> all.map(_._2).distinct }
    def isForJvm(skips: Skips) = skips.forall(resultTestedBy(_).isEmpty)

    def shared(udf: RustUdf, own: Skips): Skips = {
      val all = skipsOfUses.getOrElse(canonicalKey(udf), Nil)
      val forJvm = all.filter(isForJvm)
      if (all.exists(_.isEmpty)) Vector.empty
      else if (forJvm.length < 2 || !isForJvm(own)) own
      else Vector(CaseWhen(forJvm.map(guardOf(_) -> FalseLiteral), TrueLiteral))
    }

    def asCall(udf: RustUdf, own: Skips): RustCall = {
      val skips = shared(udf, own)
      val arguments = udf.arguments.map {
        case inner: RustUdf => asCall(inner, skips)
        case other => other
      }
      val guard = guardOf(skips.filter(resultTestedBy(_).isEmpty))
      RustCall(udf.function, arguments :+ guard, skips.flatMap(resultTestedBy).distinct)
    }
    round.map(lifted => asCall(lifted.udf, lifted.skips)).toVector
  }
}

private[rust] object Lifter {
  private type Skips = Vector[Expression]
  private final case class Lifted(udf: RustUdf, skips: Skips, result: Attribute)

  private def canonicalKey(expression: Expression) = ExactKey(expression.canonicalized)

  private def hasSameBinary(a: RustUdf, b: RustUdf) =
    a.function.code.binary == b.function.code.binary

  private def withInnerCalls(udf: RustUdf): Seq[RustUdf] =
    udf +: udf.arguments.collect { case inner: RustUdf => inner }.flatMap(withInnerCalls)

  /** The arguments that the JVM computes, for a call and the calls inside it. */
  private def inputsOf(udf: RustUdf): Seq[Expression] =
    withInnerCalls(udf).flatMap(_.arguments).filterNot(_.isInstanceOf[RustUdf])

  /**
   * A condition that is true where none of `skips` is. It is flat however many they are, and tests
   * each only after those before it, which `And` does not promise.
   */
  private def guardOf(skips: Skips): Expression = {
    val columns = skips.collect { case IsNull(column: Attribute) => column }
    skips match {
      case _ if columns.length == skips.length =>
        columns.distinct.map(IsNotNull).reduceOption[Expression](And).getOrElse(TrueLiteral)
      case Seq(Not(EqualNullSafe(test, TrueLiteral))) => test
      case Seq(only) => ShortCircuits.isNotTrue(only)
      case _ => CaseWhen(skips.map(_ -> FalseLiteral), TrueLiteral)
    }
  }
}
