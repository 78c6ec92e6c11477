package org.apache.spark.sql.rust.execution.flow

import scala.jdk.CollectionConverters._

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.analysis.MultiInstanceRelation
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.plans.physical._
import org.apache.spark.sql.execution.SparkPlan
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.execution.scalar.RustEvalExec
import org.apache.spark.sql.rust.worker.OperatorLeases
import org.apache.spark.sql.vectorized.ColumnarBatch

/** What a function is called on. Each case has the name of its operator in a plan. */
sealed abstract class FlowScope(val operator: String) extends Serializable

object FlowScope {
  case object Partitions extends FlowScope("RustMapPartitions")
  case object Groups extends FlowScope("RustMapGroups")

  /** The rows of each key within a partition, before any shuffle. */
  case object PartialGroups extends FlowScope("RustMapPartialGroups")

  /**
   * Groups whose rows are sorted by `order`, and so are not packed. With no keys there is always
   * one group.
   */
  final case class Sorted(order: Seq[FlowOrder]) extends FlowScope("RustMapSortedGroups")
}

/** A sort order on the column at one position of a child's output. */
final case class FlowOrder(position: Int, direction: SortDirection, nulls: NullOrdering)

/**
 * The logical operator that calls a Rust function on each partition or group of its children.
 *
 * It refers to their columns by position, so the two sides of a cogroup may have the same
 * attributes. For unsorted groups, each child is a [[RustPack]].
 */
final case class RustFlow(
    call: FlowCall,
    scope: FlowScope,
    inputs: Seq[FlowInput],
    output: Seq[Attribute],
    children: Seq[LogicalPlan])
    extends LogicalPlan
    with MultiInstanceRelation {

  @transient override lazy val references: AttributeSet = inputSet
  override def producedAttributes: AttributeSet = outputSet
  override def newInstance(): RustFlow = copy(output = output.map(_.newInstance()))

  override def simpleString(maxFields: Int): String =
    output.mkString(s"${scope.operator} $call, [", ", ", "]")

  override protected def withNewChildrenInternal(replaced: IndexedSeq[LogicalPlan]): RustFlow =
    copy(children = replaced)
}

/** Runs a [[RustFlow]]. It is columnar when it maps the partitions of a columnar child. */
final case class RustFlowExec(
    call: FlowCall,
    scope: FlowScope,
    inputs: Seq[FlowInput],
    output: Seq[Attribute],
    children: Seq[SparkPlan])
    extends SparkPlan {

  @transient override lazy val references: AttributeSet = inputSet
  override def producedAttributes: AttributeSet = outputSet
  override def nodeName: String = scope.operator
  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext)

  private def keys: Seq[Seq[Attribute]] =
    inputs.zip(children).map { case (input, child) => input.keys.map(child.output) }

  private def isSorted = scope.isInstanceOf[FlowScope.Sorted]

  private def order: Seq[SortOrder] = scope match {
    case FlowScope.Sorted(all) =>
      all.map(by => SortOrder(children.head.output(by.position), by.direction, by.nulls, Nil))
    case _ => Nil
  }

  override def requiredChildDistribution: Seq[Distribution] = keys.map {
    case _ if scope != FlowScope.Groups && !isSorted => UnspecifiedDistribution
    case columns if columns.isEmpty => AllTuples
    case columns => ClusteredDistribution(columns)
  }

  override def requiredChildOrdering: Seq[Seq[SortOrder]] =
    keys.map(_.map(SortOrder(_, Ascending)) ++ order)

  override def outputPartitioning: Partitioning =
    if (children.forall(_.outputPartitioning == SinglePartition)) SinglePartition
    else {
      val input = children.head.outputPartitioning
      val byKeys = if (scope == FlowScope.PartialGroups) onOutputKeys(input) else None
      byKeys.getOrElse(UnknownPartitioning(input.numPartitions))
    }

  /** A partial reduce outputs its keys unchanged and first, so it keeps a partitioning by them. */
  private def onOutputKeys(partitioning: Partitioning): Option[Partitioning] = partitioning match {
    case PartitioningCollection(all) => all.flatMap(onOutputKeys).headOption
    case by: Expression if by.references.subsetOf(AttributeSet(keys.head)) =>
      val renamed = AttributeMap(keys.head.zip(output))
      Some(by.transformUp { case key: Attribute => renamed(key) }.asInstanceOf[Partitioning])
    case _ => None
  }

  override def supportsColumnar: Boolean =
    scope == FlowScope.Partitions && children.head.supportsColumnar &&
      output.forall(column => RustEvalExec.isSafeAsVector(column.dataType))

  override def simpleString(maxFields: Int): String = {
    val how = scope match {
      case FlowScope.Partitions => if (supportsColumnar) "columnar" else "from rows"
      case _ => keys.map(_.mkString("[", ", ", "]")).mkString("by ", " and ", "")
    }
    output.mkString(s"$nodeName $call, [", ", ", s"], $how")
  }

  /**
   * Returns a function that runs the flow on one partition's input. It is sent to tasks, so it must
   * not capture the plan.
   */
  private def runnerFactory(limits: BatchLimits): InputPager => Iterator[ColumnarBatch] = {
    val (function, columns, workerMetrics) = (call, schema, Some(WorkerMetrics(metrics)))
    val leases = new OperatorLeases(function.code.binary)
    pager => new FlowRunner(function, pager, columns, limits, workerMetrics, leases.next())
  }

  override protected def doExecuteColumnar(): RDD[ColumnarBatch] = {
    val (input, limits) = (inputs.head, BatchLimits(conf))
    val run = runnerFactory(limits)
    children.head.executeColumnar().mapPartitionsInternal { batches =>
      run(new ColumnarPager(batches, input.valueSchema, input.values, limits))
    }
  }

  override protected def doExecute(): RDD[InternalRow] = {
    val (input, limits, types) = (inputs.head, BatchLimits(conf), output.map(_.dataType))
    val (run, sides) = (runnerFactory(limits), inputs.zip(children.map(_.output)))
    val (isPacked, isStreaming) = (!isSorted, logicalLink.exists(_.isStreaming))
    val inGroups = (all: Seq[Iterator[InternalRow]]) => {
      val sorted = all.zip(sides).map { case (rows, (side, columns)) =>
        val each = if (isPacked) Packer.unpack(rows, columns.length - 1) else rows
        new SortedSide(each, columns, side, limits)
      }
      val pager = new GroupPager(sorted.toArray, limits)
      if (pager.hasRows) run(pager) else Iterator.empty
    }
    val rows = children.map(_.execute())
    val batches =
      if (scope == FlowScope.Partitions || isSorted && input.keys.isEmpty) {
        rows.head.mapPartitionsInternal { all =>
          run(new RowPager(all, input.valueSchema, input.values, limits)) ++ {
            // A stateful operator saves its state only once all its rows have been read.
            if (isStreaming) all.foreach(_ => ())
            Iterator.empty
          }
        }
      } else if (rows.length == 1) rows.head.mapPartitionsInternal(all => inGroups(Seq(all)))
      else rows.head.zipPartitions(rows.last)((left, right) => inGroups(Seq(left, right)))
    batches.mapPartitionsInternal { all =>
      lazy val toUnsafe = Batch.unsafeProjection(types)
      all.flatMap(_.rowIterator.asScala.map(toUnsafe))
    }
  }

  override protected def withNewChildrenInternal(replaced: IndexedSeq[SparkPlan]): RustFlowExec =
    copy(children = replaced)
}
