package org.apache.spark.sql.rust.execution.rules

import org.scalatest.funsuite.AnyFunSuite

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.rust.execution.scalar.{RustCall, RustEval, RustUdf, ScalarFunction}
import org.apache.spark.sql.rust.worker.{FunctionState, RustFunction, ShippedFile}
import org.apache.spark.sql.types.IntegerType

/**
 * Checks the plans that the rule makes, with no session and no worker. A call's guard is checked by
 * evaluating it: it must select exactly the rows on which SQL's semantics reach the call.
 */
class LiftRustUdfsSuite extends AnyFunSuite {
  private val x = AttributeReference("x", IntegerType)()
  private val table = LocalRelation(x)
  private val valuesOfX = Seq[Any](null, -1, 0, 1)

  private def udf(name: String, argument: Expression, isDeterministic: Boolean = true) = {
    val (binary, state) = (ShippedFile("app", 0)(null), new FunctionState(Array.emptyByteArray))
    val code = new RustFunction(name, "main.rs:1", binary, name, state, Nil, Nil)
    val function = ScalarFunction(code, Some(Seq(IntegerType)), IntegerType, isDeterministic)
    RustUdf(function, Seq(argument))
  }

  private def f(argument: Expression) = udf("f", argument)
  private def g(argument: Expression) = udf("g", argument)
  private def isPositive(value: Expression) = GreaterThan(value, Literal(0))
  private def select(columns: Expression*) = Project(columns.map(Alias(_, "column")()), table)

  /** Applies the rule, which must keep the plan's columns and leave nothing for a second pass. */
  private def lift(plan: LogicalPlan): LogicalPlan = {
    val lifted = LiftRustUdfs(plan)
    assert(lifted.output.map(_.exprId) === plan.output.map(_.exprId))
    assert(!lifted.exists(_.missingInput.nonEmpty))
    assert(LiftRustUdfs(lifted) === lifted)
    lifted
  }

  /** The calls of each batch operator, in the order in which the operators run. */
  private def batches(plan: LogicalPlan): Seq[Seq[RustCall]] =
    plan.collect { case eval: RustEval => eval.calls.map(_.asInstanceOf[RustCall]) }.reverse

  private def names(plan: LogicalPlan) = batches(plan).map(_.map(_.function.code.name))

  /** The values of `x` for which the plan's only call runs. */
  private def guardedValues(plan: LogicalPlan): Seq[Any] = {
    assert(names(plan) === Seq(Seq("f")))
    val guard = batches(plan).head.head.guard.getOrElse(Literal.TrueLiteral)
    val bound = BindReferences.bindReference(guard, table.output)
    valuesOfX.filter(value => bound.eval(InternalRow(value)) == true)
  }

  test("a plan without calls is left as it is") {
    val plan = select(Add(x, Literal(1)))
    assert(lift(plan) eq plan)
  }

  test("an unconditional call runs in a batch on every row") {
    val plan = lift(select(f(x)))
    assert(guardedValues(plan) === valuesOfX)
    assert(!plan.exists(_.expressions.exists(RustUdf.hasUdf)))
  }

  test("a call in a branch runs only on the rows that take the branch") {
    assert(guardedValues(lift(select(If(isPositive(x), f(x), x)))) === Seq(1))
    assert(guardedValues(lift(select(If(isPositive(x), x, f(x))))) === Seq[Any](null, -1, 0))
    val cases = CaseWhen(Seq(isPositive(x) -> x, IsNotNull(x) -> f(x)))
    assert(guardedValues(lift(select(cases))) === Seq(-1, 0))
    assert(guardedValues(lift(select(Coalesce(Seq(x, f(x)))))) === Seq(null))
  }

  test("AND skips its right side only after false, and OR only after true") {
    val (left, right) = (isPositive(x), isPositive(f(x)))
    assert(guardedValues(lift(select(And(left, right)))) === Seq[Any](null, 1))
    assert(guardedValues(lift(select(Or(left, right)))) === Seq[Any](null, -1, 0))
  }

  test("independent and directly nested calls share one batch") {
    assert(names(lift(select(f(x), g(x)))) === Seq(Seq("f", "g")))
    val nested = batches(lift(select(g(f(x)))))
    assert(nested.flatten.map(_.arguments.map(_.getClass)) === Seq(Seq(classOf[RustCall])))
  }

  test("a call waits for a later batch if the JVM must compute its argument from a result") {
    assert(names(lift(select(g(Add(f(x), Literal(1)))))) === Seq(Seq("f"), Seq("g")))
  }

  test("a repeated call runs once only if it is deterministic") {
    assert(names(lift(select(f(x), f(x)))) === Seq(Seq("f")))
    val random = udf("random", x, isDeterministic = false)
    assert(names(lift(select(random, random))).flatten === Seq("random", "random"))
  }

  test("a call whose guard is random stays where it is") {
    val plan = select(If(GreaterThan(Rand(Literal(1L)), Literal(0.5)), f(x), x))
    assert(lift(plan) === plan)
  }

  test("a filter's earlier terms drop their rows before a call runs") {
    val plan = lift(Filter(And(isPositive(x), isPositive(f(x))), table))
    val inputs = plan.collect { case eval: RustEval => eval.child }
    assert(inputs === Seq(Filter(isPositive(x), table)))
  }

  test("a call does not run on the rows that a limit drops") {
    val plan = lift(Limit(Literal(3), select(f(x))))
    assert(plan.collect { case eval: RustEval => eval.child.maxRowsPerPartition } === Seq(Some(3L)))
  }
}
