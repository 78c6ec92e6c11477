package org.apache.spark.sql.rust.execution.aggregate

import java.util.Arrays

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}
import org.apache.spark.sql.rust.execution.batching.{InputWriter, WorkerMetrics}
import org.apache.spark.sql.rust.protocol.{AggregateReply, AggregateRequest, FoldCode, FoldSpec}
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.types.BinaryType
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Gathers a batch of an aggregate's arguments and a list of steps over them, and runs them in the
 * worker when the first result is asked for. A step updates one state with a range of the rows.
 *
 * @param slot
 *   the number under which `FoldRunner.open` has instantiated the aggregator in the worker
 * @param arguments
 *   bound to the rows that are appended, as `filter` is
 * @param returnsStates
 *   whether the results are serialised states, or else the aggregate's values
 * @param maxBytes
 *   the size at which a batch of arguments or of results ends
 */
private[rust] final class FoldRunner(
    lease: Lease,
    slot: Int,
    aggregator: RustAggregator,
    arguments: Seq[Expression],
    filter: Option[Expression],
    returnsStates: Boolean,
    maxBytes: Long,
    workerMetrics: Option[WorkerMetrics],
    partition: Int) {

  private val resultTypes = Seq(if (returnsStates) BinaryType else aggregator.result)
  private val inputs = new InputWriter(arguments ++ filter, partition)

  /** Each step takes four integers, as `writeStep` shows. `stepInts` counts those in use. */
  private var steps = new Array[Int](4)
  private var stepInts = 0
  private val bundles = new Bytes
  private var rowCount = 0

  private val replyReader = new FrameReader
  private var results = new ColumnarBatch(Array(), 0)
  private var position = 0

  /** Whether the worker holds steps that it has not run, or an error that it has not reported. */
  private var isUnfinished = false

  /** Rows are counted too, since a column of nulls has no size. */
  def pendingBytes: Long = inputs.pendingBytes + bundles.size + rowCount
  def hasRoom: Boolean = rowCount == 0 || pendingBytes < maxBytes

  /** Adds a row to the batch. If its arguments can't be evaluated, the batch stays as it was. */
  def append(row: InternalRow): Unit = {
    inputs.append(row)
    rowCount += 1
  }

  /**
   * Adds a step that updates a zero state with the batch's last `rows` rows.
   *
   * @param output
   *   the `FoldCode` of what it returns
   */
  def addStep(rows: Int, output: Int): Unit = writeStep(0, rows, output)

  /** Like `addStep`, but the step starts from the merge of the states in `bundle`. */
  def addMergingStep(bundle: Bytes, rows: Int, output: Int): Unit = {
    bundles.raw(bundle.array, 0, bundle.size)
    writeStep(bundle.size, rows, output)
  }

  /** Like `addStep`, but the step continues the state of the last one, even across batches. */
  def addContinuingStep(rows: Int, output: Int): Unit = writeStep(FoldCode.Continue, rows, output)

  private def writeStep(bundleSize: Int, rows: Int, output: Int): Unit = {
    if (stepInts == steps.length) steps = Arrays.copyOf(steps, 2 * stepInts)
    steps(stepInts) = bundleSize
    steps(stepInts + 1) = rowCount - rows
    steps(stepInts + 2) = rowCount
    steps(stepInts + 3) = output
    stepInts += 4
  }

  /** The result of the next step that has one, as a row of one field. It lasts until the next call. */
  def nextResult(): InternalRow = {
    while (position == results.numRows) roundTrip()
    position += 1
    results.getRow(position - 1)
  }

  /** Runs the steps that follow the batch's last result, so that the next batch can begin. */
  def finishBatch(): Unit = while (stepInts > 0 || isUnfinished) roundTrip()

  def close(): Unit = lease.closeSlot(slot)

  private def roundTrip(): Unit = {
    val request = if (isUnfinished) AggregateRequest.ResumeFold else takeBatch()
    lease.aggregate(slot, Seq(aggregator.code), replyReader)(request) match {
      case AggregateReply.Folded(isComplete, batch) =>
        isUnfinished = !isComplete
        results = Batch.decode(batch, resultTypes)
        position = 0
      case other => throw Lease.unexpected(other)
    }
    workerMetrics.foreach {
      _.record(0, lease.lastSentBytes, replyReader.buffer.limit().toLong, lease.nanosSinceSent)
    }
  }

  private def takeBatch(): AggregateRequest = {
    val count = rowCount
    val rows: Encodable = inputs.drainTo(count, _)
    val encodedSteps = Arrays.copyOf(steps, stepInts)
    val spec =
      FoldSpec(returnsStates, filter.isDefined, maxBytes, encodedSteps, bundles.toArray, rows)
    stepInts = 0
    bundles.size = 0
    rowCount = 0
    AggregateRequest.Fold(spec)
  }
}

private[rust] object FoldRunner {

  /** Opens the aggregate in the worker, and returns `slot`. */
  def open(lease: Lease, slot: Int, aggregator: RustAggregator, arguments: Seq[Expression]): Int = {
    val function = aggregator.code.spec(arguments.map(_.dataType), aggregator.result)
    lease.aggregate(slot, Seq(aggregator.code), new FrameReader) {
      AggregateRequest.OpenAggregate(function)
    }
    slot
  }
}
