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
    if (stepsInOrder(rows).exists(_.isInstanceOf[RustEval])) {
      sortedAgain(rows)((sort, withKeys) => sort.copy(child = withKeys))
    } else None

  /**
   * Where `rows` come in order from a global sort, gives `repeat` that sort and the same rows with
   * its keys. The keys are dropped again from the result.
   */
  private[execution] def sortedAgain(rows: LogicalPlan)(
      repeat: (Sort, LogicalPlan) => LogicalPlan): Option[LogicalPlan] = {
    val steps = stepsInOrder(rows)
    Some(steps.lastOption.fold(rows)(_.child)).collect {
      case sort: Sort if sort.global =>
        val keys = sort.output.filter(sort.references.contains)
        Project(rows.output, repeat(sort, steps.foldRight[LogicalPlan](sort)(carrying(keys))))
    }
  }

  /** The operators from the top of `plan` down that keep their rows' order. */
  private def stepsInOrder(plan: LogicalPlan): List[UnaryNode] = plan match {
    case _: Project | _: Filter | _: LocalLimit | _: RustEval =>
      plan.asInstanceOf[UnaryNode] :: stepsInOrder(plan.children.head)
    case _ => Nil
  }

  private def carrying(keys: Seq[Attribute])(step: UnaryNode, child: LogicalPlan): LogicalPlan = {
    val dropped = keys.filterNot(step.outputSet.contains)
    step match {
      case Project(list, _) => Project(list ++ dropped, child)
      case eval: RustEval => eval.copy(kept = eval.kept ++ dropped, child = child)
      case _ => step.withNewChildren(Seq(child))
    }
  }
}
