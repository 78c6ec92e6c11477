package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.TaskContext
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.BindReferences.{bindReference, bindReferences}
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.plans.logical.Window
import org.apache.spark.sql.execution.SparkPlan
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.execution.window.{WindowExec, WindowExecBase}
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.util.CompletionIterator

/**
 * Evaluates Rust aggregates over window frames, a batch of frames in each round trip.
 *
 * The window's other functions stay in Spark's operator, which shares its shuffle and its sort:
 *
 * {{{
 * Window [total(x), rank()]   =>   RustWindow [total(x)]
 *                                    Window [rank()]
 * }}}
 *
 * @param output
 *   the child's columns and the results, in the order of the logical window
 */
final case class RustWindowExec(
    windowExpression: Seq[NamedExpression],
    partitionSpec: Seq[Expression],
    orderSpec: Seq[SortOrder],
    override val output: Seq[Attribute],
    child: SparkPlan)
    extends WindowExecBase {

  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext)
  override def producedAttributes: AttributeSet = outputSet -- child.outputSet
  override protected def stringArgs: Iterator[Any] =
    Iterator(windowExpression, partitionSpec, orderSpec)

  private def boundCalls: Seq[WindowCall] = {
    val order = bindReferences(orderSpec, child.output).toVector
    windowExpression.toVector.collect { case RustWindowExec.Call(function, filter, frame) =>
      WindowCall(
        function.aggregator,
        bindReferences(function.argumentsUnder(filter), child.output).toVector,
        filter.map(bindReference(_, child.output)),
        FrameBound.of(frame.frameType, frame.lower, order, session),
        FrameBound.of(frame.frameType, frame.upper, order, session)
      )
    }
  }

  override protected def doExecute(): RDD[InternalRow] = {
    val (calls, limits, workerMetrics) = (boundCalls, BatchLimits(conf), WorkerMetrics(metrics))
    val columns = child.output.length
    val keys = bindReferences(partitionSpec.map(SortOrder(_, Ascending)), child.output).toVector
    val joinedColumns = child.output ++ windowExpression.map(_.toAttribute)
    val results = bindReferences[Expression](output, joinedColumns).toVector
    child.execute().mapPartitionsWithIndexInternal { (partition, input) =>
      if (!input.hasNext) Iterator.empty
      else {
        // Twice the batch size stays in memory: one batch of rows, and as much again for their
        // frames. The `min` prevents overflow.
        val maxBytes = limits.bytes.min(Long.MaxValue / 2) * 2
        val rows = new WindowRows(input, columns, RowOrdering.create(keys, Nil), maxBytes)
        TaskContext.get().addTaskCompletionListener[Unit](_ => rows.close())
        val evaluators = calls.map(new FrameEvaluator(_, rows, limits, workerMetrics, partition))
        CompletionIterator[InternalRow, Iterator[InternalRow]](
          new WindowOutput(rows, evaluators.toArray, results, workerMetrics), {
            evaluators.foreach(_.close())
            rows.close()
          })
      }
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustWindowExec =
    copy(child = replaced)
}

private[rust] object RustWindowExec {
  def applies(node: Window): Boolean = node.windowExpressions.exists(Call.unapply(_).isDefined)

  def plan(node: Window, child: SparkPlan): SparkPlan = {
    val (calls, others) = node.windowExpressions.partition(Call.unapply(_).isDefined)
    val below =
      if (others.isEmpty) child else WindowExec(others, node.partitionSpec, node.orderSpec, child)
    RustWindowExec(calls, node.partitionSpec, node.orderSpec, node.output, below)
  }

  /** A window expression that this operator can evaluate: its function, `FILTER` and frame. */
  private object Call {
    def unapply(
        named: NamedExpression): Option[(RustAggregate, Option[Expression], SpecifiedWindowFrame)] =
      named match {
        case Alias(WindowExpression(call: AggregateExpression, window), _) if !call.isDistinct =>
          (call.aggregateFunction, window.frameSpecification) match {
            case (
                  function: RustAggregate,
                  frame @ SpecifiedWindowFrame(RowFrame | RangeFrame, _, _)) =>
              Some((function, call.filter, frame))
            case _ => None
          }
        case _ => None
      }
  }
}

/** Joins each input row to its calls' values, and projects `results` from that. */
private final class WindowOutput(
    rows: WindowRows,
    evaluators: Array[FrameEvaluator],
    results: Seq[Expression],
    workerMetrics: WorkerMetrics)
    extends Iterator[InternalRow] {

  private val cursor = rows.newCursor()
  private val joins = evaluators.map(_ => new JoinedRow)
  private val toOutput = UnsafeProjection.create(results)
  private val outputRows = workerMetrics.metrics("numOutputRows")

  override def hasNext: Boolean = cursor.hasRow

  override def next(): InternalRow = {
    if (!hasNext) throw new NoSuchElementException
    var joined: InternalRow = cursor.row
    var i = 0
    while (i < evaluators.length) {
      joined = joins(i)(joined, evaluators(i).next())
      i += 1
    }
    val output = toOutput(joined)
    cursor.advance()
    outputRows.add(1)
    output
  }
}
