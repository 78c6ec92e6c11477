package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.catalyst.expressions.Attribute
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.rust.execution.scalar.RustEval

/**
 * Repeats a sort right under a limit or an offset, if a `RustEval` stands between the two.
 *
 * A shuffle brings rows to the limit in any order. Spark restores the order if it finds a sort
 * below, but it looks only through its own operators. The repeated sort needs no shuffle of its own.
 * {{{
 * Offset 5                    Offset 5
 * +- RustEval [f(a) AS r]     +- Project [r]
 *    +- Sort [k]                 +- Sort [k]
 *                                   +- RustEval [f(a) AS r]
 *                                      +- Sort [k]
 * }}}
 */
private[rust] object RestateOrder extends Rule[LogicalPlan] {

  override def apply(plan: LogicalPlan): LogicalPlan = plan.transformUp {
    case slice @ (_: GlobalLimit | _: Offset) =>
      slice.mapChildren {
        // Spark plans the two limits as a pair. The copy below still ends each partition early.
        case limit: LocalLimit => restated(limit).fold(limit)(rows => limit.copy(child = rows))
        case other => restated(other).getOrElse(other)
      }
  }

  private def restated(rows: LogicalPlan): Option[LogicalPlan] =
    if (orderPreserving(rows).exists(_.isInstanceOf[RustEval])) {
      sortedAgain(rows)((sort, withKeys) => sort.copy(child = withKeys))
    } else None

  /**
   * If `rows` come in order from a global sort, calls `repeat` with that sort and the same rows plus
   * its keys. The keys are dropped again from the result.
   */
  private[execution] def sortedAgain(rows: LogicalPlan)(
      repeat: (Sort, LogicalPlan) => LogicalPlan): Option[LogicalPlan] = {
    val operators = orderPreserving(rows)
    Some(operators.lastOption.fold(rows)(_.child)).collect {
      case sort: Sort if sort.global =>
        val keys = sort.output.filter(sort.references.contains)
        Project(
          rows.output,
          repeat(sort, operators.foldRight[LogicalPlan](sort)(withColumns(keys))))
    }
  }

  /** The operators from the top of `plan` down that keep their rows' order. */
  private def orderPreserving(plan: LogicalPlan): List[UnaryNode] = plan match {
    case _: Project | _: Filter | _: LocalLimit | _: RustEval =>
      plan.asInstanceOf[UnaryNode] :: orderPreserving(plan.children.head)
    case _ => Nil
  }

  private def withColumns(
      keys: Seq[Attribute])(operator: UnaryNode, child: LogicalPlan): LogicalPlan = {
    val dropped = keys.filterNot(operator.outputSet.contains)
    operator match {
      case Project(list, _) => Project(list ++ dropped, child)
      case eval: RustEval => eval.copy(kept = eval.kept ++ dropped, child = child)
      case _ => operator.withNewChildren(Seq(child))
    }
  }
}
