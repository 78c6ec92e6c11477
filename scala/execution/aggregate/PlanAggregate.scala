package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.expressions.aggregate.Partial
import org.apache.spark.sql.catalyst.plans.logical.Aggregate
import org.apache.spark.sql.execution.SparkPlan
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec

/**
 * Plans a grouping with Rust aggregates so that no stage makes a round trip for each group.
 *
 * It starts from Spark's own plan, which has dealt with `DISTINCT`, normalised the keys and added
 * a stream's state store, and changes the stages whose buffers leave the task:
 *
 * {{{
 * Aggregate (final)                 Aggregate (final)
 *   StateStoreSave                    StateStoreSave
 *     Aggregate (merge)                 RustMergeState
 *       StateStoreRestore      =>         StateStoreRestore
 *         Aggregate (merge)                 Aggregate (merge)
 *           Aggregate (partial)               RustPartialAggregate
 * }}}
 *
 * A stage that reads input rows and can't be replaced, such as one that `DISTINCT` adds, gets a
 * `RustFold` above it.
 */
private[rust] object PlanAggregate {
  def applies(node: Aggregate): Boolean =
    node.aggregateExpressions.exists(_.exists(_.isInstanceOf[RustAggregate]))

  def apply(node: Aggregate): Seq[SparkPlan] = {
    val deferring = sparkPlans(node.transformExpressions { case function: RustAggregate =>
      function.copy(defersFolding = true)
    })
    // Other streaming plans, such as that of a session window, store buffers by another route.
    if (node.isStreaming && !deferring.forall(_.exists(isRestore))) {
      sparkPlans(node).map(_.transformUp(replacePartial))
    } else deferring.map(_.transformUp(replacePartial.orElse(foldBuffers)))
  }

  private def sparkPlans(node: Aggregate): Seq[SparkPlan] = {
    val planner = SparkSession.active.sessionState.planner
    if (node.isStreaming) planner.StatefulAggregationStrategy(node) else planner.Aggregation(node)
  }

  private val replacePartial: PartialFunction[SparkPlan, SparkPlan] = {
    case stage: BaseAggregateExec if callsRust(stage) && RustPartialAggregateExec.supports(stage) =>
      val keys = stage.groupingExpressions
      RustPartialAggregateExec(keys, stage.aggregateExpressions, stage.output, stage.child)
  }

  /**
   * Folds the buffers that go to the state store, or that may hold input rows. Any other stage only
   * merges states and passes them to the next, so it needs no fold.
   */
  private val foldBuffers: PartialFunction[SparkPlan, SparkPlan] = {
    case stage: BaseAggregateExec if isRestore(stage.child) =>
      val keys = stage.groupingExpressions
      RustMergeStateExec(keys, stage.aggregateExpressions, stage.output, stage.child)
    case stage: BaseAggregateExec
        if callsRust(stage) && stage.aggregateExpressions.exists(_.mode == Partial) =>
      RustFoldExec(BufferColumn.of(stage.groupingExpressions, stage.aggregateExpressions), stage)
  }

  private def callsRust(stage: BaseAggregateExec): Boolean =
    stage.aggregateExpressions.exists(_.aggregateFunction.isInstanceOf[RustAggregate])

  /** By name, since the class moved to another package in Spark 4.1. */
  private def isRestore(plan: SparkPlan): Boolean = plan.nodeName == "StateStoreRestore"
}
