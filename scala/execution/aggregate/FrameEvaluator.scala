package org.apache.spark.sql.rust.execution.aggregate

import java.util.BitSet

import scala.util.control.NonFatal

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.protocol.FoldCode
import org.apache.spark.sql.rust.worker.Lease

/** A Rust aggregate over a frame, bound to the window's input. An absent bound is unbounded. */
private[rust] final case class WindowCall(
    aggregator: RustAggregator,
    arguments: Seq[Expression],
    filter: Option[Expression],
    lower: Option[FrameBound],
    upper: Option[FrameBound])

/**
 * Returns one call's value for each row of a window's input, in order.
 *
 * It finds the frames of a batch of rows, and has the worker evaluate them in one round trip. The
 * aggregator sees the same calls as in Spark's own operator:
 *   - A frame that starts at the partition's first row continues the last frame's state.
 *   - Any other frame starts from zero. Frames that overlap share their rows in the batch.
 *   - A frame that equals the last one repeats its value.
 *
 * A `LIMIT` may never request a row that was read ahead, so an error is deferred until the row that
 * caused it is requested.
 */
private[rust] final class FrameEvaluator(
    call: WindowCall,
    val rows: WindowRows,
    limits: BatchLimits,
    workerMetrics: WorkerMetrics,
    partition: Int) {

  private val runner = {
    val WindowCall(aggregator, arguments, filter, _, _) = call
    val lease = Lease.shared(TaskContext.get(), aggregator.code.binary)
    val slot = FoldRunner.open(lease, lease.newSlot(), aggregator, arguments)
    val (maxBytes, metrics) = (limits.bytes, Some(workerMetrics))
    new FoldRunner(lease, slot, aggregator, arguments, filter, false, maxBytes, metrics, partition)
  }

  private val lowerBound = call.lower.map(_.comparator()).orNull
  private val upperBound = call.upper.map(_.comparator()).orNull

  /** Whether the frame starts at `UNBOUNDED PRECEDING`, so that it only ever gains rows. */
  private val isGrowing = lowerBound == null
  private val frameOutput =
    if (isGrowing && upperBound != null) FoldCode.RunningValue else FoldCode.Value

  /** The row whose frame is found next. */
  private val current = rows.newCursor()

  /** The first row after the frame. */
  private val frameEnd = rows.newCursor()

  /** The first row that the next step reads. In a growing frame, that is the last frame's end. */
  private val stepStart = rows.newCursor()

  /**
   * The rows from the index `sentFrom` until this cursor are the last ones in the current batch. A
   * frame that overlaps them reuses them, so they are sent once.
   */
  private val sentUntil = rows.newCursor()
  private var sentFrom = 0L

  /** Whether the current row's frame is found, but did not fit into the last batch. */
  private var isFrameUnfinished = false

  /** For each row of the batch, whether it has a value of its own. The others repeat the last. */
  private val hasOwnValue = new BitSet
  private var batchRows = 0
  private var position = 0
  private var value: InternalRow = _
  private var failure: Throwable = _

  /** The next row's value, as a row of one field. It lasts until the next call. */
  def next(): InternalRow = {
    while (position == batchRows) prepareBatch()
    if (hasOwnValue.get(position)) value = runner.nextResult()
    position += 1
    value
  }

  def close(): Unit = runner.close()

  private def prepareBatch(): Unit = {
    runner.finishBatch()
    if (failure != null) throw failure
    hasOwnValue.clear()
    batchRows = 0
    position = 0
    sentFrom = sentUntil.index
    val batchStart = current.bytesBefore
    try {
      if (isFrameUnfinished) sendFrame(sentFrom, continuesState = true)
      while (batchRows < limits.rows && current.bytesBefore - batchStart < limits.bytes &&
        runner.hasRoom && current.hasRow) {
        addCurrentRow()
      }
    } catch { case NonFatal(error) => failure = error }
  }

  private def addCurrentRow(): Unit = {
    val startsPartition = current.index == current.partitionStart
    val oldStart = stepStart.index
    val oldEnd = frameEnd.index
    if (startsPartition) {
      frameEnd.moveTo(current)
      stepStart.moveTo(current)
    } else if (isGrowing) stepStart.moveTo(frameEnd)
    findFrame()

    val start = stepStart.index
    if (start < sentFrom || start > sentUntil.index) {
      sentUntil.moveTo(stepStart)
      sentFrom = start
    }
    val isEmpty = start == frameEnd.index
    val isUnchanged =
      if (isGrowing) isEmpty
      else start == oldStart && frameEnd.index == oldEnd || isEmpty && oldStart == oldEnd
    if (isUnchanged && !startsPartition) finishRow()
    else sendFrame(start, continuesState = isGrowing && !startsPartition)
  }

  /** Both ends of the frame only move forward, since the rows are sorted. */
  private def findFrame(): Unit = {
    while (frameEnd.hasRow && frameEnd.partitionStart == current.partitionStart &&
      (upperBound == null || compare(upperBound, frameEnd) <= 0)) {
      frameEnd.advance()
    }
    while (!isGrowing && stepStart.index < frameEnd.index && stepStart.hasRow &&
      compare(lowerBound, stepStart) < 0) {
      stepStart.advance()
    }
  }

  private def compare(bound: BoundComparator, cursor: rows.Cursor): Int =
    bound.compare(cursor.row, current.row, cursor.index - current.index)

  /** Adds a step for the rows from the index `start` to the frame's end, or for those that fit. */
  private def sendFrame(start: Long, continuesState: Boolean): Unit = {
    while (sentUntil.index < frameEnd.index && runner.hasRoom && sentUntil.hasRow) {
      runner.append(sentUntil.row)
      sentUntil.advance()
    }
    isFrameUnfinished = sentUntil.index < frameEnd.index
    val count = (sentUntil.index - start).toInt
    val output = if (isFrameUnfinished) FoldCode.NoResult else frameOutput
    if (continuesState) runner.addContinuingStep(count, output) else runner.addStep(count, output)
    if (!isFrameUnfinished) {
      hasOwnValue.set(batchRows)
      finishRow()
    }
  }

  private def finishRow(): Unit = {
    batchRows += 1
    current.advance()
  }
}
