package org.apache.spark.sql.rust.execution.scalar

import java.util.BitSet

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{
  Expression,
  JoinedRow,
  UnsafeProjection,
  UnsafeRow
}
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, Batcher, HeldRows, WorkerMetrics}
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Evaluates scalar calls over rows. It collects them into batches for the worker, and joins the
 * `kept` columns of each row to its results.
 *
 * @param inputs
 *   the columns that the calls read, if consecutive rows that are equal in them share their results
 */
private[rust] final class RowEvaluation(
    rows: Iterator[InternalRow],
    kept: Seq[Expression],
    inputs: Option[Seq[Expression]],
    outputTypes: Seq[DataType],
    runner: ScalarRunner,
    limits: BatchLimits,
    metrics: WorkerMetrics)
    extends Batcher(rows)
    with Iterator[InternalRow] {

  private val held = new HeldRows(kept)
  private val toOutput = Batch.unsafeProjection(outputTypes)
  private val joined = new JoinedRow
  private var gathered = 0
  private var emitted = 0
  private var answer = new ColumnarBatch(Array(), 0)
  private var position = 0
  private var evaluated: InternalRow = _
  private var results: InternalRow = _

  private val inputsOf = inputs.map(UnsafeProjection.create(_)).orNull
  private var current: UnsafeRow = _
  private var previous: UnsafeRow = _
  private var isRepeat = false

  /** The rows of the batch that are not sent, because they repeat the row before. */
  private val repeats = new BitSet

  override protected def prepare(row: InternalRow): Unit = {
    if (inputsOf != null) {
      current = inputsOf(row)
      isRepeat = current == previous
    }
    if (!isRepeat) evaluated = runner.evaluate(row)
  }

  override protected def add(row: InternalRow): Unit = {
    if (isRepeat) repeats.set(gathered)
    else {
      runner.append(row, evaluated)
      if (current != null) previous = current.copy()
    }
    held.append(row)
    gathered += 1
  }

  override protected def hasRoom: Boolean =
    gathered < limits.rows && held.bytes + runner.pendingBytes < limits.bytes

  override def hasNext: Boolean = emitted < gathered || hasMore

  override def next(): InternalRow = {
    if (emitted == gathered) {
      held.clear()
      repeats.clear()
      gathered = 0
      emitted = 0
      gather()
    }
    // An answer is valid until the next run, so a repeat may use the last row of the batch before.
    if (!repeats.get(emitted)) {
      if (position == answer.numRows) {
        answer = runner.run(gathered - repeats.cardinality, metrics)
        position = 0
      }
      results = answer.getRow(position)
      position += 1
    }
    emitted += 1
    toOutput(joined(held(emitted - 1), results))
  }
}
