package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.plans.physical.Partitioning
import org.apache.spark.sql.execution.{SparkPlan, UnaryExecNode}
import org.apache.spark.sql.execution.aggregate.ObjectHashAggregateExec
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}

/**
 * An operator that folds the buffers of Rust aggregates in a stage's output. To fold a buffer is to
 * have the worker reduce its partial states and input rows to one state. Many groups share each
 * round trip.
 */
private[rust] sealed trait FoldsBuffers extends UnaryExecNode {
  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext)
  override def outputPartitioning: Partitioning = child.outputPartitioning

  protected final def fold(stage: SparkPlan, buffers: Seq[BufferColumn]): RDD[InternalRow] = {
    val (types, limits, workerMetrics) =
      (output.map(_.dataType).toVector, BatchLimits(conf), WorkerMetrics(metrics))
    stage.execute().mapPartitionsInternal { rows =>
      if (rows.hasNext) new BufferFolding(rows, types, buffers, limits, workerMetrics)
      else Iterator.empty
    }
  }
}

/**
 * Folds the buffers of a stage that `RustPartialAggregateExec` can't replace, such as one that
 * `DISTINCT` adds. Those buffers are `PendingGroup`s, which may still hold input rows, and no input
 * row may cross the shuffle.
 */
final case class RustFoldExec(buffers: Seq[BufferColumn], child: SparkPlan) extends FoldsBuffers {
  override def output: Seq[Attribute] = child.output
  override def outputOrdering: Seq[SortOrder] = child.outputOrdering

  override def simpleString(maxFields: Int): String =
    s"$nodeName [${buffers.map(_.aggregator.code).mkString(", ")}]"

  override protected def doExecute(): RDD[InternalRow] = fold(child, buffers)

  override protected def withNewChildInternal(replaced: SparkPlan): RustFoldExec =
    copy(child = replaced)
}

/**
 * Merges a stream's restored buffers with its new ones, and folds each Rust buffer into the single
 * state that the checkpoint stores.
 *
 * It is Spark's merging stage and a `RustFoldExec` in one, because Spark recognises a streaming
 * aggregate by there being exactly one operator between `StateStoreRestore` and `StateStoreSave`.
 * Those two require the distribution that the merge needs.
 */
final case class RustMergeStateExec(
    keys: Seq[NamedExpression],
    aggregates: Seq[AggregateExpression],
    output: Seq[Attribute],
    child: SparkPlan)
    extends FoldsBuffers {

  override def producedAttributes: AttributeSet = outputSet -- child.outputSet

  override def simpleString(maxFields: Int): String =
    s"$nodeName keys=[${keys.mkString(", ")}], functions=[${aggregates.mkString(", ")}]"

  override protected def doExecute(): RDD[InternalRow] = {
    val merge = ObjectHashAggregateExec(
      requiredChildDistributionExpressions = None,
      isStreaming = true,
      numShufflePartitions = None,
      groupingExpressions = keys,
      aggregateExpressions = aggregates,
      aggregateAttributes = aggregates.map(_.resultAttribute),
      initialInputBufferOffset = keys.length,
      resultExpressions = output,
      child = child
    )
    fold(merge, BufferColumn.of(keys, aggregates))
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustMergeStateExec =
    copy(child = replaced)
}
