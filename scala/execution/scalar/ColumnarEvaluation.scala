package org.apache.spark.sql.rust.execution.scalar

import org.apache.spark.sql.rust.arrow.VectorTail
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, Batcher, WorkerMetrics}
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Gives the columns at `kept` of each batch, and the results of a `ScalarRunner` for it.
 *
 * A scan fills the same vectors again for each batch, so batches can share a trip to the worker only
 * if no column is kept. They do so only for a function so quick that the trip is much of its cost.
 * A slow one is never run on more rows than a `limit` above would have asked for anyway.
 *
 * A batch whose arguments or results are too large for one trip comes out in parts.
 */
private[rust] final class ColumnarEvaluation(
    batches: Iterator[ColumnarBatch],
    kept: Array[Int],
    runner: ScalarRunner,
    limits: BatchLimits,
    meters: WorkerMetrics)
    extends Batcher(batches)
    with Iterator[ColumnarBatch] {
  import ColumnarEvaluation._

  private var latest: ColumnarBatch = _

  /** A scan changes the count of `latest` as soon as it is asked whether it has another batch. */
  private var latestRows = 0
  private var rows = 0
  private var wantedRows = 0L

  /** How many rows of `latest` have gone to the runner, and how many have come out. */
  private var appended = 0
  private var passed = 0

  override protected def add(batch: ColumnarBatch): Unit = {
    latest = batch
    latestRows = batch.numRows
    appended = 0
    passed = 0
    appendMore()
  }

  private def appendMore(): Unit = {
    val end = runner.appendFrom(latest, appended)
    rows += end - appended
    appended = end
  }

  private def isInBatch = appended < latestRows

  override protected def hasRoom: Boolean = !isInBatch &&
    rows + latestRows <= wantedRows && runner.pendingBytes < CachedBytes.min(limits.bytes)

  override def hasNext: Boolean = runner.owesRows || isInBatch || hasMore

  override def next(): ColumnarBatch = {
    rows = 0
    if (!runner.owesRows) if (isInBatch) appendMore() else gather()
    val start = System.nanoTime()
    val answer = runner.run(rows, meters)
    if (kept.isEmpty) {
      val inTime = answer.numRows * TripNanos / (System.nanoTime() - start + 1)
      val inCache = answer.numRows * CachedBytes / runner.answerBytes
      wantedRows = inTime.min(inCache).min(limits.joinedRows.toLong)
    }
    // Spark 4 closes the vectors that it has read, so even the first of several parts is a view.
    val isWhole = answer.numRows == latestRows
    val columns =
      kept.map(latest.column).map(all => if (isWhole) all else new VectorTail(all, passed))
    passed += answer.numRows
    new ColumnarBatch(columns ++ Array.tabulate(answer.numCols)(answer.column), answer.numRows)
  }
}

private[rust] object ColumnarEvaluation {

  /** Beside a trip of this length, the cost of passing the turn is lost. */
  private val TripNanos = 2000000L

  /** A larger batch would leave the processor's cache between its copies. */
  private val CachedBytes = 256L << 10
}
