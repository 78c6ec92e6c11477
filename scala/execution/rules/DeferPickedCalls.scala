package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate._
import org.apache.spark.sql.catalyst.plans.logical.Aggregate
import org.apache.spark.sql.rust.execution.scalar.RustUdf
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf

/**
 * Moves a call out of an aggregate function that picks one row's value: `first`, `any_value`,
 * `max_by` or `min_by`. The function then picks the columns that the call reads, and the call runs
 * in a batch, once for each group that has a picked row:
 * {{{
 * max_by(f(a, b), t)     if (max_by(true, t)) f(max_by(a, t), max_by(b, t)) else null
 * }}}
 */
private[rust] object DeferPickedCalls {

  /** A stream's checkpoint holds the buffers of its aggregate functions, so those must not change. */
  def apply(node: Aggregate): Aggregate =
    if (node.isStreaming) node
    else {
      val forEveryRow = ExpressionSet(node.expressions.flatMap(callsOutsidePickedValues))
      val results = node.aggregateExpressions.map(_.transformUp {
        case pick: AggregateExpression
            if isPick(pick) && canDefer(pick) && !valueOf(pick).exists(forEveryRow.contains) =>
          deferred(pick)
      })
      node.copy(aggregateExpressions = results.map(_.asInstanceOf[NamedExpression]))
    }

  private def isPick(aggregate: AggregateExpression) = aggregate.aggregateFunction match {
    case First(_, false) | _: MaxMinBy => !aggregate.isDistinct
    case _ => false
  }

  /** A picked value can reuse the results of these, which is cheaper than another call. */
  private def callsOutsidePickedValues(expression: Expression): Seq[Expression] = expression match {
    case pick: AggregateExpression if isPick(pick) =>
      pick.aggregateFunction.children.tail.flatMap(callsOutsidePickedValues)
    case udf: RustUdf => udf +: udf.children.flatMap(callsOutsidePickedValues)
    case _ => expression.children.flatMap(callsOutsidePickedValues)
  }

  private def valueOf(pick: AggregateExpression) = pick.aggregateFunction.children.head

  /** A buffer of variable size, in place of a fixed one, would make Spark sort all the rows. */
  private def canDefer(pick: AggregateExpression): Boolean = {
    val value = valueOf(pick)
    val keepsStrategy = !UnsafeRow.isMutable(value.dataType) ||
      value.references.forall(column => UnsafeRow.isMutable(column.dataType))
    val isRepeatable = (pick.aggregateFunction.children ++ pick.filter).forall(_.deterministic)
    hasUdf(value) && isRepeatable && keepsStrategy && !value.exists(
      _.isInstanceOf[PlanExpression[_]])
  }

  private def deferred(pick: AggregateExpression): Expression = {
    def picking(value: Expression) = {
      val function = pick.aggregateFunction
      val replaced = function.withNewChildren(value +: function.children.tail)
      replaced.asInstanceOf[AggregateFunction].toAggregateExpression(false, pick.filter)
    }
    val value = valueOf(pick).transformUp { case column: AttributeReference => picking(column) }
    If(picking(Literal.TrueLiteral), value, Literal(null, value.dataType))
  }
}
