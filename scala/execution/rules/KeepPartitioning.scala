package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Attribute, Expression, SortOrder}
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.plans.physical._
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.execution.{SparkPlan, UnaryExecNode}
import org.apache.spark.sql.rust.execution.flow.{FlowScope, RustFlow}
import org.apache.spark.sql.rust.execution.scalar.RustEval

/**
 * Keeps the partitioning that a user asked for with `repartition`, below our operators.
 *
 * Spark drops that shuffle if a join below has already partitioned the rows by the same keys.
 * Adaptive execution may then change the join, and it protects the user's partitioning only if it
 * finds the repartition from the root, looking through Spark's own operators alone.
 * {{{
 * RustMapPartitions f                 RustMapPartitions f
 * +- RepartitionByExpression [k]      +- RequireClustering [k]
 *    +- Join                             +- RepartitionByExpression [k]
 *                                           +- Join
 * }}}
 */
private[rust] object KeepPartitioning extends Rule[LogicalPlan] {

  override def apply(plan: LogicalPlan): LogicalPlan = plan.transformUp {
    case flow: RustFlow if flow.scope == FlowScope.Partitions => flow.mapChildren(protect)
    case eval: RustEval => eval.mapChildren(protect)
  }

  private def protect(plan: LogicalPlan): LogicalPlan = plan match {
    case shuffle: RepartitionByExpression
        if shuffle.partitioning.isInstanceOf[HashPartitioning] && hasOwnShuffle(shuffle.child) =>
      RequireClustering(shuffle.partitionExpressions, shuffle.optNumPartitions, shuffle)
    case sort: Sort if !sort.global => plan.mapChildren(protect)
    case _: Project | _: Filter | _: Generate | _: CollectMetrics => plan.mapChildren(protect)
    case _ => plan
  }

  /** Directly above a scan, adaptive execution has no shuffle to change. */
  private def hasOwnShuffle(plan: LogicalPlan): Boolean = plan.exists {
    case _: Project | _: Filter | _: RustEval | _: LeafNode => false
    case _ => true
  }
}

/** Passes rows on, and requires that all the rows of a key are in one partition. */
final case class RequireClustering(
    keys: Seq[Expression],
    partitions: Option[Int],
    child: LogicalPlan)
    extends UnaryNode {
  override def output: Seq[Attribute] = child.output
  override def maxRows: Option[Long] = child.maxRows
  override def stats: Statistics = child.stats
  override protected def withNewChildInternal(replaced: LogicalPlan): RequireClustering =
    copy(child = replaced)
}

final case class RequireClusteringExec(
    keys: Seq[Expression],
    partitions: Option[Int],
    child: SparkPlan)
    extends UnaryExecNode {
  override def output: Seq[Attribute] = child.output
  override def outputPartitioning: Partitioning = child.outputPartitioning
  override def outputOrdering: Seq[SortOrder] = child.outputOrdering

  override def requiredChildDistribution: Seq[Distribution] =
    Seq(ClusteredDistribution(keys, requiredNumPartitions = partitions))

  override protected def doExecute(): RDD[InternalRow] = child.execute()
  override protected def withNewChildInternal(replaced: SparkPlan): RequireClusteringExec =
    copy(child = replaced)
}
