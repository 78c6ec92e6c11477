package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Attribute, SortOrder}
import org.apache.spark.sql.catalyst.plans.logical.{Join, LogicalPlan}
import org.apache.spark.sql.catalyst.plans.physical.Partitioning
import org.apache.spark.sql.execution.{SparkPlan, SparkStrategy, UnaryExecNode}
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.execution.nested.{JoinEvaluation, PairJoin, StageContext}
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf

/**
 * Batches the calls in the condition of an outer, semi, anti or existence join.
 *
 * Spark's own strategies choose the join, and it stays in the plan unchanged. So Spark plans its
 * shuffles, and adapts it at run time, as it would with a Scala UDF.
 * {{{
 * SortMergeJoin [k], [k], LeftOuter, f(a, b)     RustEvalCondition
 *                                                +- SortMergeJoin [k], [k], LeftOuter, f(a, b)
 * }}}
 */
private[rust] object BatchJoinConditions extends SparkStrategy {

  override def apply(plan: LogicalPlan): Seq[SparkPlan] = plan match {
    // A join of two streams is planned by a strategy that the session's planner lacks.
    case join: Join
        if join.condition.exists(hasUdf) && !join.children.forall(_.isStreaming) &&
          !LowLatency(join) =>
      val others = SparkSession.active.sessionState.planner.strategies.filter(_ ne this)
      others.iterator.flatMap(_(join)).take(1).filter(canBatch).map(RustEvalConditionExec).toList
    case _ => Nil
  }

  private def canBatch(join: SparkPlan): Boolean =
    PairJoin.of(join).exists(pairs => Staging(pairs.condition, pairs.pairColumns).stages.nonEmpty)
}

/** Gives the rows of the join that is its child, by running that join's `PairJoin` instead. */
final case class RustEvalConditionExec(child: SparkPlan) extends UnaryExecNode {
  override def output: Seq[Attribute] = child.output
  override def outputPartitioning: Partitioning = child.outputPartitioning
  override def outputOrdering: Seq[SortOrder] = child.outputOrdering
  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext, "pairs")

  /** Another extension may have replaced the join since it was planned. */
  override protected def doExecute(): RDD[InternalRow] =
    PairJoin.of(child).fold(child.execute())(join => session.withActive(inBatches(join)))

  private def inBatches(join: PairJoin): RDD[InternalRow] = {
    val (workerMetrics, limits) = (WorkerMetrics(metrics), BatchLimits(conf))
    val layout = join.layout(Staging(join.condition, join.pairColumns))
    val outputRows = child.longMetric("numOutputRows")
    join.plan.execute().mapPartitionsWithIndexInternal { (partition, rows) =>
      new JoinEvaluation(rows, layout, StageContext(partition, limits, workerMetrics)).map { row =>
        outputRows += 1
        row
      }
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustEvalConditionExec =
    copy(child = replaced)
}
