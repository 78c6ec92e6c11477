package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.catalyst.optimizer.PropagateEmptyRelation
import org.apache.spark.sql.catalyst.plans.logical.{LocalRelation, LogicalPlan, Project}
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.rust.execution.flow.{FlowScope, RustFlow, RustPack}

/**
 * Replaces `reduce_groups` of an empty relation with an empty relation. Scala's `reduceGroups` is an
 * aggregate, for which Spark does the same, and then removes the joins and shuffles above it.
 * {{{
 * RustMapGroups f                       LocalRelation <empty>
 * +- RustMapPartialGroups f
 *    +- LocalRelation <empty>
 * }}}
 */
private[rust] object PropagateEmptyReduce extends Rule[LogicalPlan] {

  override def apply(plan: LogicalPlan): LogicalPlan = {
    val replaced = plan.transformDown {
      case flow: RustFlow if flow.children.forall(isEmptyPartialReduce) =>
        LocalRelation(flow.output)
    }
    if (replaced eq plan) plan else PropagateEmptyRelation(replaced)
  }

  private def isEmptyPartialReduce(plan: LogicalPlan): Boolean = plan match {
    case _: RustPack | _: Project => plan.children.forall(isEmptyPartialReduce)
    case RustFlow(_, FlowScope.PartialGroups, _, _, Seq(RustPack(_, _, rows: LocalRelation))) =>
      rows.data.isEmpty && !rows.isStreaming
    case _ => false
  }
}
