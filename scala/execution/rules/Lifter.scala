package org.apache.spark.sql.rust.execution.rules

import scala.collection.mutable

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.Literal.{FalseLiteral, TrueLiteral}
import org.apache.spark.sql.catalyst.expressions.aggregate.{AggregateExpression, AggregateFunction}
import org.apache.spark.sql.catalyst.plans.logical.{LogicalPlan, Project}
import org.apache.spark.sql.catalyst.trees.TreePattern.SCALA_UDF
import org.apache.spark.sql.rust.execution.batching.ExactKey
import org.apache.spark.sql.rust.execution.nested.LambdaCall
import org.apache.spark.sql.rust.execution.scalar.{RustCall, RustEval, RustUdf, ShortCircuits}
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf
import org.apache.spark.sql.rust.execution.scalar.ShortCircuits.cannotFail

/**
 * Replaces the Rust calls in expressions with columns, and stacks `RustEval`s on `plan` to compute
 * those columns in batches.
 *
 * A call is lifted with its skip conditions (`skips`), under which Spark would not have evaluated
 * it. Their negation is its guard. A call whose skip conditions are unknown stays in its expression.
 *
 * Each pass over the expressions is a round, and adds one `RustEval`. A call waits for the next round
 * if the JVM needs another call's result to compute its arguments or its guard:
 * {{{
 * Project [if (f(a) > 0) g(b) else 0]     Project [if (r1 > 0) r2 else 0]
 * +- child                                +- RustEval [g(b) WHEN r1 > 0 AS r2]
 *                                            +- RustEval [f(a) AS r1]
 *                                               +- child
 * }}}
 *
 * @param reusesResults
 *   the flag of that name for each `RustEval`
 * @param liftsLambdas
 *   whether the calls in a lambda are lifted too
 */
private[rust] final class Lifter(
    var plan: LogicalPlan,
    reusesResults: Boolean = false,
    liftsLambdas: Boolean = true) {
  import Lifter._

  /** The results of the deterministic calls that are already lifted, nested calls included. */
  private val known = mutable.Map.empty[ExactKey, List[KnownResult]]
  private val round = mutable.ArrayBuffer.empty[Lifted]

  def lift[T <: Expression](expressions: Seq[T]): Seq[T] = {
    val lifted = expressions.map(rewrite(_, Vector.empty).asInstanceOf[T])
    if (round.nonEmpty) {
      val calls = callsOfRound()
      plan = RustEval(calls, round.map(_.result).toVector, plan.output, plan, reusesResults)
      round.zip(calls).foreach { case (outer, call) => rememberNested(outer.udf, call, outer) }
      round.clear()
    }
    if (lifted == expressions) lifted else lift(lifted)
  }

  private def rewrite(expression: Expression, skips: Skips): Expression = expression match {
    case _ if !hasUdf(expression) => expression
    case udf: RustUdf =>
      withKnownResults(udf, skips, result => !isInRound(result)) match {
        case ready: RustUdf if isReady(ready) =>
          knownResult(ready, skips)
            .orElse(sharedKey(unguarded(ready)))
            .getOrElse(completed(ready, skips))
        case other => rewriteChildren(other, skips)
      }
    // Spark groups by the arguments of a distinct aggregate, so it evaluates all of them.
    case AggregateExpression(function, _, true, None, _) =>
      val lifted = function.mapChildren(rewrite(_, skips)).asInstanceOf[AggregateFunction]
      expression.withNewChildren(Seq(lifted))
    case function: HigherOrderFunction if liftsLambdas =>
      liftLambda(rewriteChildren(function, skips), skips)
    case _ => rewriteChildren(expression, skips)
  }

  /** A higher-order function gets a `RustEval` of its own, once the JVM has all that it reads. */
  private def liftLambda(function: Expression, skips: Skips): Expression =
    LambdaCall.of(function, guardOf(skips)).filter(isPlain).fold(function) { call =>
      knownResult(function, skips).orElse(sharedKey(call.copy(guard = TrueLiteral))).getOrElse {
        if (Staging.lambda(call, Nil, plan.output).body.stages.isEmpty) function
        else {
          val isNullable = function.nullable || skips.nonEmpty
          val result = AttributeReference(function.prettyName, function.dataType, isNullable)()
          plan = RustEval(Seq(call), Seq(result), plan.output, plan)
          remember(function, skips, result)
          result
        }
      }
    }

  private def rewriteChildren(parent: Expression, skips: Skips): Expression = {
    val children = parent.children.toArray
    val skipsOf = ShortCircuits.skips(parent, children(_))
    for (index <- ShortCircuits.evaluationOrder(parent) if hasUdf(children(index))) {
      children(index) = skipsOf(index).filter(_.forall(canTest)) match {
        case Some(own) => rewrite(children(index), skips ++ own)
        case None => withKnownResults(children(index), skips, _ => true)
      }
    }
    parent.withNewChildren(children.toVector)
  }

  /** Replaces each call that already has a result on all the rows that `skips` leaves. */
  private def withKnownResults(in: Expression, skips: Skips, mayUse: Expression => Boolean) = {
    val replace: PartialFunction[Expression, Expression] = { case udf: RustUdf =>
      knownResult(udf, skips).filter(mayUse).getOrElse(udf)
    }
    // A call is known under the arguments that it was lifted with, which may be results themselves.
    in.transformDownWithPruning(_.containsPattern(SCALA_UDF))(replace)
      .transformUpWithPruning(_.containsPattern(SCALA_UDF))(replace)
  }

  private def knownResult(call: Expression, skips: Skips): Option[Expression] = {
    lazy val present = skips.map(canonicalKey).toSet
    known.getOrElse(canonicalKey(call), Nil).collectFirst {
      case result if result.skips.isEmpty || result.skips.subsetOf(present) => result.value
    }
  }

  private def remember(call: Expression, skips: Skips, value: => Expression): Unit =
    if (call.deterministic) {
      val (key, result) =
        (canonicalKey(call), new KnownResult(skips.map(canonicalKey).toSet, value))
      known(key) = known.getOrElse(key, Nil) :+ result
    }

  /**
   * The result of a nested call stays in the worker, unless a later round asks for it. A call after a
   * required argument that may be null is left out, since it runs on fewer rows than `outer` does.
   */
  private def rememberNested(udf: RustUdf, call: RustCall, outer: Lifted): Unit = {
    def maySkipLater(index: Int) = udf.function.requires(index) && udf.arguments(index).nullable
    val count = udf.arguments.indices.takeWhile(!maySkipLater(_)).length + 1
    udf.arguments.zip(call.arguments).take(count).foreach {
      case (nested: RustUdf, nestedCall: RustCall) =>
        remember(nested, outer.skips, exposed(nestedCall, outer.result))
        rememberNested(nested, nestedCall, outer)
      case _ =>
    }
  }

  /** Adds `call` to the `RustEval` that gives `sibling`, and passes its result up through `plan`. */
  private def exposed(call: RustCall, sibling: Attribute): Attribute = {
    val result = AttributeReference(call.function.code.name, call.dataType)()
    def widen(node: LogicalPlan): LogicalPlan = node match {
      case eval: RustEval if eval.producedAttributes.contains(sibling) =>
        eval.copy(calls = eval.calls :+ call, results = eval.results :+ result)
      case eval: RustEval => eval.copy(kept = eval.kept :+ result, child = widen(eval.child))
      case Project(list, child) => Project(list :+ result, widen(child))
      case _ => node.mapChildren(widen)
    }
    plan = widen(plan)
    result
  }

  private def unguarded(udf: RustUdf): RustCall = {
    val arguments = udf.arguments.map {
      case inner: RustUdf => unguarded(inner)
      case other => other
    }
    RustCall(udf.function, arguments :+ TrueLiteral)
  }

  private def sharedKey(call: Expression): Option[Attribute] =
    SharedKeys.find(call, plan).map { case (result, widened) =>
      plan = widened
      result
    }

  /**
   * Returns the call's result, or the call itself if it has to wait for the next round. If earlier
   * rounds made the same call under other guards, it runs only on the rows that have no result yet.
   */
  private def completed(udf: RustUdf, skips: Skips): Expression = {
    val partial = known.getOrElse(canonicalKey(udf), Nil).map(_.value).filterNot(isInRound)
    addToRound(udf, skips ++ partial.map(IsNotNull)).fold[Expression](udf) { rest =>
      val result = if (partial.isEmpty) rest else Coalesce(partial :+ rest)
      remember(udf, skips, result)
      result
    }
  }

  private def addToRound(udf: RustUdf, skips: Skips): Option[Attribute] = {
    // Only the worker sees a result of this round, so the JVM can't use it to skip anything.
    val unprotected = skips.dropWhile(resultTestedBy(_).isEmpty)
    val isSafe = unprotected.isEmpty || (unprotected ++ inputsOf(udf)).forall(cannotFail)
    // A worker runs the functions of one binary.
    if (!isSafe || round.headOption.exists(first => !hasSameBinary(first.udf, udf))) None
    else {
      val result = AttributeReference(udf.name, udf.dataType)()
      round += Lifted(udf, skips, result)
      Some(result)
    }
  }

  private def isInRound(result: Expression): Boolean =
    round.exists(lifted => result.references.contains(lifted.result))

  /** If `skip` asks whether a result of this round is null, returns the index of that result. */
  private def resultTestedBy(skip: Expression): Option[Int] = skip match {
    case IsNull(column: Attribute) if !plan.outputSet.contains(column) =>
      Some(round.indexWhere(_.result.exprId == column.exprId)).filter(_ >= 0)
    case _ => None
  }

  private def canTest(skip: Expression): Boolean =
    skip.deterministic && isPlain(skip) || resultTestedBy(skip).isDefined

  /** Whether the JVM can evaluate it on the current output of `plan`. */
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
      udf <- withNestedCalls(lifted.udf) if udf.deterministic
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

  /** A call's result on the rows that `skips` leaves. Reading `value` may add a column to the plan. */
  private final class KnownResult(val skips: Set[ExactKey], column: => Expression) {
    lazy val value: Expression = column
  }

  private[rules] def canonicalKey(expression: Expression) = ExactKey(expression.canonicalized)

  private def hasSameBinary(a: RustUdf, b: RustUdf) =
    a.function.code.binary == b.function.code.binary

  private def withNestedCalls(udf: RustUdf): Seq[RustUdf] =
    udf +: udf.arguments.collect { case inner: RustUdf => inner }.flatMap(withNestedCalls)

  /** The arguments that the JVM computes, for a call and the calls inside it. */
  private def inputsOf(udf: RustUdf): Seq[Expression] =
    withNestedCalls(udf).flatMap(_.arguments).filterNot(_.isInstanceOf[RustUdf])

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
