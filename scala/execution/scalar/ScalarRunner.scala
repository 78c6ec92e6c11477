package org.apache.spark.sql.rust.execution.scalar

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.FrameReader
import org.apache.spark.sql.rust.execution.batching.{InputWriter, WorkerMetrics}
import org.apache.spark.sql.rust.protocol.{ExecutorMessage, WorkerMessage}
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Runs a [[ScalarProgram]] in a worker, on one batch after another.
 *
 * @param maxBytes
 *   the approximate limit on the size of a message, in either direction
 */
private[rust] final class ScalarRunner(
    program: ScalarProgram,
    lease: Lease,
    partition: Int,
    maxBytes: Long = Long.MaxValue) {
  private val slot = lease.newSlot()
  private val replyReader = new FrameReader
  private val resultTypes = program.calls.map(_.dataType)
  private val writer = new InputWriter(program.inputs, partition)
  private var pendingResults = 0

  lease.exchange(program.functions, replyReader)(
    ExecutorMessage.OpenScalar(slot, program.plan, maxBytes))

  def pendingBytes: Long = writer.pendingBytes
  def answerBytes: Int = replyReader.buffer.limit()
  def evaluate(row: InternalRow): InternalRow = writer.evaluate(row)
  def append(row: InternalRow): Unit = writer.append(row)
  def append(row: InternalRow, evaluated: InternalRow): Unit = writer.append(row, evaluated)
  def appendFrom(batch: ColumnarBatch, start: Int): Int = writer.appendFrom(batch, start, maxBytes)

  /** Whether the last batch has rows whose results are yet to be fetched. */
  def hasPendingResults: Boolean = pendingResults > 0

  /**
   * Returns the next results of the last batch, or if none are pending, sends the `rows` that were
   * appended and returns their first results. They are valid until the next run.
   *
   * If a function fails on a row, the results of the rows before it come first, and the error is
   * thrown when that row's result is asked for.
   */
  def run(rows: Int): ColumnarBatch = {
    val request =
      if (hasPendingResults) ExecutorMessage.NextResults(slot)
      else ExecutorMessage.Evaluate(slot, writer.drainTo(rows, _))
    val results = lease.exchange(program.functions, replyReader)(request) match {
      case WorkerMessage.Output(batch) => Batch.decode(batch, resultTypes)
      case other => throw Lease.unexpected(other)
    }
    pendingResults = (if (hasPendingResults) pendingResults else rows) - results.numRows
    results
  }

  /** Like `run`, and records the round trip in an operator's metrics. */
  def run(rows: Int, metrics: WorkerMetrics): ColumnarBatch = {
    val (sent, start) = (pendingBytes, System.nanoTime())
    val results = run(rows)
    metrics.record(results.numRows.toLong, sent, answerBytes.toLong, System.nanoTime() - start)
    results
  }
}
