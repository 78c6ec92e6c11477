package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.{LocalRelation, LogicalPlan}
import org.apache.spark.sql.rust.execution.nested._
import org.apache.spark.sql.rust.execution.scalar.{RustCall, RustEval, ShortCircuits}

/** Lifts the calls out of a lambda's body or a join's condition, as out of a projection. */
private[rust] object Staging {

  /** The result has no stage if every call must stay where it is. */
  def apply(expression: Expression, input: Seq[Attribute]): StagedExpression = {
    val lifter = new Lifter(LocalRelation(input))
    val value = lifter.lift(Seq(expression)).head
    val bound = BindReferences.bindReference(value, lifter.plan.output)
    StagedExpression(input.length, stages(lifter.plan, input.length), shortCircuiting(bound))
  }

  def lambda(call: LambdaCall, kept: Seq[Attribute], input: Seq[Attribute]): LambdaStage =
    LambdaStage(call, kept, input)(apply)

  private def stages(plan: LogicalPlan, width: Int): Vector[Stage] = plan match {
    case eval: RustEval =>
      import eval.{calls, child}
      val earlierResults = eval.kept.drop(width)
      stages(child, width) :+ (calls match {
        case Seq(call: LambdaCall) => lambda(call, earlierResults, child.output)
        case _ =>
          def bound(all: Seq[Expression]) = BindReferences.bindReferences(all, child.output)
          CallStage(
            bound(calls).map(shortCircuiting(_).asInstanceOf[RustCall]),
            bound(earlierResults))
      })
    case _ => Vector.empty
  }

  /**
   * A projection computes a repeated subexpression first, even one that an `AND` would skip. That
   * does not happen in a lambda or a join's condition, nor inside the branch of an `If`.
   */
  private def shortCircuiting(expression: Expression): Expression = expression match {
    case call: RustCall => call.mapChildren(shortCircuiting)
    case _ if ShortCircuits.cannotFail(expression) => expression
    case _ => If(Literal.TrueLiteral, expression, Literal(null, expression.dataType))
  }
}
