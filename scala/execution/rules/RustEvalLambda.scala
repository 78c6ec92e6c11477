package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.execution._
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.execution.nested.{LambdaCall, StageContext}

/**
 * Gives the `kept` columns of its child, and then the result of a higher-order function. The Rust
 * calls in the function's lambda run on batches of elements, which come from many rows.
 */
final case class RustEvalLambdaExec(
    call: LambdaCall,
    result: Attribute,
    kept: Seq[Attribute],
    child: SparkPlan)
    extends PartitioningPreservingUnaryExecNode
    with OrderPreservingUnaryExecNode {

  override def output: Seq[Attribute] = kept :+ result
  override def producedAttributes: AttributeSet = AttributeSet(result)
  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext, "elements")

  override protected def outputExpressions: Seq[NamedExpression] = kept
  override protected def orderingExpressions: Seq[SortOrder] = child.outputOrdering

  override def simpleString(maxFields: Int): String = s"$nodeName [$call AS $result]"

  override protected def doExecute(): RDD[InternalRow] = {
    val (workerMetrics, limits) = (WorkerMetrics(metrics), BatchLimits(conf))
    val stage = Staging.lambda(call, kept, child.output)
    child.execute().mapPartitionsWithIndexInternal { (partition, rows) =>
      stage.open(rows, StageContext(partition, limits, workerMetrics))
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustEvalLambdaExec =
    copy(child = replaced)
}
