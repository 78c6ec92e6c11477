package org.apache.spark.sql.rust.execution.scalar

import scala.collection.mutable

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.execution.batching.ExactKey
import org.apache.spark.sql.rust.protocol.{ScalarCallSpec, ScalarPlan}
import org.apache.spark.sql.rust.worker.{RustFunction, ShippedFile}
import org.apache.spark.sql.types._

/**
 * A call that has been lifted into a [[RustEval]]. Its children are its arguments and then its
 * guard: it runs on the rows for which the guard is true, and is null elsewhere. An argument may be
 * another `RustCall`, which then runs in the same round trip to the worker.
 *
 * @param after
 *   the indexes of earlier calls of its operator. It also skips the rows where one of them is null.
 */
final case class RustCall(
    function: ScalarFunction,
    children: Seq[Expression],
    after: Seq[Int] = Nil)
    extends Expression
    with Unevaluable {

  def arguments: Seq[Expression] = children.init
  def guard: Option[Expression] = Some(children.last).filter(_ != Literal.TrueLiteral)

  override def dataType: DataType = function.result
  override def nullable: Boolean = true
  override lazy val deterministic: Boolean =
    function.isDeterministic && children.forall(_.deterministic)

  override def toString: String = {
    val conditions = guard.map(_.toString).toSeq ++ after.map(i => s"isnotnull(call ${i + 1})")
    arguments.mkString(s"$function(", ", ", ")") +
      (if (conditions.isEmpty) "" else conditions.mkString(" WHEN ", " AND ", ""))
  }

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): RustCall =
    copy(children = replaced)
}

/**
 * The bound calls of one operator, flattened into the input columns that the JVM sends and the
 * steps that the worker runs.
 */
private[rust] final case class ScalarProgram(calls: Seq[RustCall]) {

  /**
   * One call in the worker. A value is an input's index, or `~n` for the result of step `n`. The
   * step runs on the rows where its `guard` is true and none of its `required` values is null.
   */
  private case class Step(
      call: RustCall,
      arguments: Seq[Int],
      guard: Option[Int],
      required: Seq[Int])

  private class IndexedItems[T] {
    val all = mutable.ArrayBuffer.empty[T]
    private val shared = mutable.HashMap.empty[Any, Int]

    /** Items with the same key share an index. */
    def indexOf(item: T, key: Option[Any]): Int = {
      def added = (all += item).length - 1
      key.fold(added)(shared.getOrElseUpdate(_, added))
    }
  }

  private val columns = new IndexedItems[Expression]
  private val steps = new IndexedItems[Step]
  private val results = mutable.ArrayBuffer.empty[Int]

  /** The calls whose result is read in more than one place. */
  private val sharedCalls: Set[RustCall] = {
    def inner(call: RustCall) = call.arguments.collect { case argument: RustCall => argument }
    def withInner(call: RustCall): Seq[RustCall] = call +: inner(call).flatMap(withInner)
    val uses = calls.distinct ++ calls.flatMap(withInner).distinct.flatMap(inner)
    uses.diff(uses.distinct).toSet
  }

  calls.foreach(call => results += step(call, Nil))

  /**
   * Adds the steps for a call and those nested in it, and returns the value of its result.
   *
   * @param earlier
   *   values that, if null, make the call's only reader skip its result
   */
  private def step(call: RustCall, earlier: Seq[Int]): Int = {
    val inherited = if (sharedCalls(call)) Nil else earlier
    val tested = call.guard.flatMap(columnsTestedForNull)
    val guard = call.guard.filterNot(_ => tested.exists(_.isEmpty))
    val required = inherited ++ tested.getOrElse(Nil).map(input) ++ call.after.map(results)

    // As for a Scala UDF's primitive parameters, no argument is evaluated after a required null.
    val arguments = call.arguments.foldLeft(Vector.empty[Int]) { (values, argument) =>
      val needed =
        values.indices.filter(i => call.function.requires(i) && call.arguments(i).nullable)
      values :+ (argument match {
        case inner: RustCall => step(inner, inherited ++ needed.map(values))
        case _ => input(guarded(argument, guard, needed.map(call.arguments)))
      })
    }
    val added = Step(call, arguments, guard.filter(_ => tested.isEmpty).map(input), required)
    ~steps.indexOf(added, Some(added).filter(_ => call.deterministic))
  }

  /** An argument may fail on the rows that its call skips, so it is not evaluated there. */
  private def guarded(argument: Expression, guard: Option[Expression], needed: Seq[Expression]) =
    if (argument.children.isEmpty || ShortCircuits.cannotFail(argument)) argument
    else {
      val nothing = Literal(null, argument.dataType)
      val nullTests = needed.filter(other => other.deterministic && !other.isInstanceOf[RustCall])
      val value =
        if (nullTests.isEmpty) argument else CaseWhen(nullTests.map(IsNull(_) -> nothing), argument)
      guard.fold(value)(If(_, value, nothing))
    }

  private def input(expression: Expression): Int =
    columns.indexOf(expression, Some(expression).filter(_.deterministic).map(ExactKey(_)))

  /**
   * If a guard only tests fixed-width columns for null, returns the nullable ones. Copying those to
   * the worker in bulk is cheaper than evaluating the guard for each row.
   */
  private def columnsTestedForNull(guard: Expression): Option[Seq[Expression]] = guard match {
    case And(left, right) =>
      columnsTestedForNull(left).flatMap(first => columnsTestedForNull(right).map(first ++ _))
    case IsNotNull(BoundReference(_, _, false)) => Some(Nil)
    case IsNotNull(column: BoundReference) =>
      Some(column.dataType).collect {
        case _: NumericType | BooleanType | DateType | TimestampType => Seq(column)
      }
    case _ => None
  }

  val inputs: Vector[Expression] = columns.all.toVector
  val functions: Seq[RustFunction] = steps.all.map(_.call.function.code).toVector
  def binary: ShippedFile = functions.head.binary

  def plan: ScalarPlan = {
    val specs = steps.all.map { case Step(call, arguments, guard, required) =>
      val function = call.function.code.spec(call.arguments.map(_.dataType), call.dataType)
      ScalarCallSpec(function, arguments, guard, required)
    }
    ScalarPlan(inputs.map(_.dataType.json), specs, results)
  }
}
