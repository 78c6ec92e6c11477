package org.apache.spark.sql.rust.execution.aggregate

import scala.jdk.CollectionConverters._
import scala.util.Try

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.{AggregateExpression, Partial}
import org.apache.spark.sql.execution.{PartitioningPreservingUnaryExecNode, SparkPlan}
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.arrow.{ArrayWriter, Batch}
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.execution.scalar.RustEvalExec
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Replaces Spark's partial aggregate, and outputs the same columns: the keys, then each
 * aggregate's buffer. The worker finds the groups and keeps the Rust states, a batch at a
 * time. Any other aggregates run in the JVM, on the groups that the worker has found.
 *
 * A group may come out more than once, since the table is drained whenever it is full.
 */
final case class RustPartialAggregateExec(
    keys: Seq[NamedExpression],
    aggregates: Seq[AggregateExpression],
    output: Seq[Attribute],
    child: SparkPlan)
    extends PartitioningPreservingUnaryExecNode {

  override def producedAttributes: AttributeSet = outputSet -- child.outputSet
  override protected def outputExpressions: Seq[NamedExpression] = keys
  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext)

  override def supportsColumnar: Boolean =
    child.supportsColumnar && output.forall(column =>
      RustEvalExec.isSafeAsVector(column.dataType)) &&
      (keys ++ aggregates.flatMap(a => a.aggregateFunction.children ++ a.filter))
        .forall(RustEvalExec.suitsVectors)

  override def simpleString(maxFields: Int): String =
    s"$nodeName keys=[${keys.mkString(", ")}], functions=[${aggregates.mkString(", ")}], " +
      (if (supportsColumnar) "columnar" else "from rows")

  /** Returns a function from a partition's index to its table, which does not capture the plan. */
  private def tableFactory: Int => GroupTable = {
    val grouping = GroupPlan(keys, aggregates, child.output)
    val (limits, workerMetrics) = (BatchLimits(conf), WorkerMetrics(metrics))
    val memory = RustPartialAggregateExec.memory(conf)
    new GroupTable(grouping, limits, memory, workerMetrics, _)
  }

  override protected def doExecuteColumnar(): RDD[ColumnarBatch] = {
    val newTable = tableFactory
    child.executeColumnar().mapPartitionsWithIndexInternal { (partition, batches) =>
      if (batches.hasNext) newTable(partition).ofBatches(batches) else Iterator.empty
    }
  }

  override protected def doExecute(): RDD[InternalRow] = {
    val (newTable, types) = (tableFactory, output.map(_.dataType))
    child.execute().mapPartitionsWithIndexInternal { (partition, rows) =>
      val batches = if (rows.hasNext) newTable(partition).ofRows(rows) else Iterator.empty
      batches.flatMap(_.rowIterator.asScala).map(Batch.unsafeProjection(types))
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustPartialAggregateExec =
    copy(child = replaced)
}

private[rust] object RustPartialAggregateExec {
  def memory(conf: SQLConf): Long = RustConf.AggregateMemory.in(conf).get

  /** Whether the stage only reads input rows, and a batch can hold its keys and buffers. */
  def supports(stage: BaseAggregateExec): Boolean =
    stage.aggregateExpressions.forall(_.mode == Partial) &&
      stage.output.forall(column => Try(ArrayWriter(column.dataType)).isSuccess)
}
