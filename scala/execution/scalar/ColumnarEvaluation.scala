package org.apache.spark.sql.rust.execution.scalar

import org.apache.spark.sql.rust.arrow.VectorTail
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, Batcher, WorkerMetrics}
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Evaluates scalar calls over columnar batches. Each output batch has the input's `kept` columns,
 * and then the results.
 *
 * A scan reuses its vectors for each batch, so several batches can share a round trip to the worker
 * only if no column is kept. They are merged only for a function so fast that the round trip is
 * much of its cost. So a slow one never runs on more rows than a `limit` above would have read
 * anyway.
 *
 * A batch whose arguments or results are too large for one message is split into several.
 */
private[rust] final class ColumnarEvaluation(
    batches: Iterator[ColumnarBatch],
    kept: Array[Int],
    runner: ScalarRunner,
    limits: BatchLimits,
    metrics: WorkerMetrics)
    extends Batcher(batches)
    with Iterator[ColumnarBatch] {
  import ColumnarEvaluation._

  private var latest: ColumnarBatch = _

  /**
   * The size of `latest`. A scan overwrites the batch's own count as soon as `hasNext` is called.
   */
  private var latestRows = 0
  private var rows = 0

  /**
   * How many rows to merge into the next round trip, going by the time and the size of the last.
   */
  private var wantedRows = 0L

  /** How many rows of `latest` have been given to the runner, and how many have been output. */
  private var appended = 0
  private var emitted = 0

  override protected def add(batch: ColumnarBatch): Unit = {
    latest = batch
    latestRows = batch.numRows
    appended = 0
    emitted = 0
    appendMore()
  }

  private def appendMore(): Unit = {
    val end = runner.appendFrom(latest, appended)
    rows += end - appended
    appended = end
  }

  private def hasUnsentRows = appended < latestRows

  override protected def hasRoom: Boolean = !hasUnsentRows &&
    rows + latestRows <= wantedRows && runner.pendingBytes < TargetBytes.min(limits.bytes)

  override def hasNext: Boolean = runner.hasPendingResults || hasUnsentRows || hasMore

  override def next(): ColumnarBatch = {
    rows = 0
    if (!runner.hasPendingResults) if (hasUnsentRows) appendMore() else gather()
    val start = System.nanoTime()
    val answer = runner.run(rows, metrics)
    if (kept.isEmpty) {
      val rowsByTime = answer.numRows * TargetNanos / (System.nanoTime() - start + 1)
      val rowsBySize = answer.numRows * TargetBytes / runner.answerBytes
      wantedRows = rowsByTime.min(rowsBySize).min(limits.mergedRows.toLong)
    }
    // Spark 4 closes the vectors that it has read, so even the first piece of a split batch must be
    // a view.
    val isWhole = answer.numRows == latestRows
    val columns =
      kept.map(latest.column).map(all => if (isWhole) all else new VectorTail(all, emitted))
    emitted += answer.numRows
    new ColumnarBatch(columns ++ Array.tabulate(answer.numCols)(answer.column), answer.numRows)
  }
}

private[rust] object ColumnarEvaluation {

  /** Above 2 ms a batch, the IPC round trip is negligible, so batches are merged no further. */
  private val TargetNanos = 2000000L

  /** A larger batch would drop out of the processor's cache between the times that it is copied. */
  private val TargetBytes = 256L << 10
}
