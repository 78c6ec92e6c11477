package org.apache.spark.sql.rust.execution.aggregate

import scala.jdk.CollectionConverters._
import scala.util.Try

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.{
  AggregateExpression,
  DeclarativeAggregate,
  Partial
}
import org.apache.spark.sql.catalyst.plans.logical.Aggregate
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
 * Stands in for Spark's partial aggregate, and gives the same columns: the keys, then each
 * aggregate's buffer. The worker finds the groups and keeps the Rust states, a batch at a time.
 *
 * A group may come out more than once, since the table is emptied whenever it is full.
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
    child.supportsColumnar && keys.forall(key => RustEvalExec.isSafeAsVector(key.dataType)) &&
      (keys ++ aggregates.flatMap(a => a.aggregateFunction.children ++ a.filter))
        .forall(RustEvalExec.suitsVectors)

  override def simpleString(maxFields: Int): String =
    s"$nodeName keys=[${keys.mkString(", ")}], functions=[${aggregates.mkString(", ")}], " +
      (if (supportsColumnar) "columnar" else "from rows")

  /** Makes what a task needs, and holds nothing of the plan. */
  private def tables: Int => GroupTable = {
    val grouping = GroupPlan(keys, aggregates, child.output)
    val (limits, meters) = (BatchLimits(conf), WorkerMetrics(metrics))
    val memory = RustPartialAggregateExec.memory(conf)
    new GroupTable(grouping, limits, memory, meters, _)
  }

  override protected def doExecuteColumnar(): RDD[ColumnarBatch] = {
    val newTable = tables
    child.executeColumnar().mapPartitionsWithIndexInternal { (partition, batches) =>
      if (batches.hasNext) newTable(partition).ofBatches(batches) else Iterator.empty
    }
  }

  override protected def doExecute(): RDD[InternalRow] = {
    val (newTable, types) = (tables, output.map(_.dataType))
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

  /** A streaming aggregate is planned around its state store, by a strategy that comes after ours. */
  def applies(node: Aggregate): Boolean =
    !node.isStreaming && node.aggregateExpressions.exists(_.exists(_.isInstanceOf[RustAggregate]))

  /** Spark's own plan, which has dealt with `DISTINCT` and normalised the keys, but for one stage. */
  def plan(node: Aggregate): Seq[SparkPlan] =
    SparkSession.active.sessionState.planner
      .Aggregation(node)
      .map(_.transformUp {
        case stage: BaseAggregateExec if canReplace(stage) =>
          val keys = stage.groupingExpressions
          RustPartialAggregateExec(keys, stage.aggregateExpressions, stage.output, stage.child)
      })

  private def canReplace(stage: BaseAggregateExec): Boolean = {
    val functions = stage.aggregateExpressions.map(_.aggregateFunction)
    val (rust, others) = functions.partition(_.isInstanceOf[RustAggregate])
    rust.nonEmpty && stage.aggregateExpressions.forall(_.mode == Partial) &&
    stage.groupingExpressions.forall(key => Try(ArrayWriter(key.dataType)).isSuccess) &&
    // A buffer of a fixed size keeps the table's memory bounded.
    others.forall { function =>
      function.isInstanceOf[DeclarativeAggregate] &&
      function.aggBufferAttributes.forall(field => UnsafeRow.isMutable(field.dataType))
    }
  }
}
