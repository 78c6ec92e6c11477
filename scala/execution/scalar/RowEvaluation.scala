package org.apache.spark.sql.rust.execution.scalar

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Expression, JoinedRow}
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, Batcher, HeldRows, WorkerMetrics}
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.ColumnarBatch

/** Gathers rows into batches for a `ScalarRunner`, and joins what is `kept` of each to its results. */
private[rust] final class RowEvaluation(
    rows: Iterator[InternalRow],
    kept: Seq[Expression],
    outputTypes: Seq[DataType],
    runner: ScalarRunner,
    limits: BatchLimits,
    meters: WorkerMetrics)
    extends Batcher(rows)
    with Iterator[InternalRow] {

  private val held = new HeldRows(kept)
  private val toOutput = Batch.unsafeProjection(outputTypes)
  private val joined = new JoinedRow
  private var gathered = 0
  private var passed = 0
  private var answer = new ColumnarBatch(Array(), 0)
  private var position = 0
  private var evaluated: InternalRow = _

  override protected def prepare(row: InternalRow): Unit = evaluated = runner.evaluate(row)

  override protected def add(row: InternalRow): Unit = {
    runner.append(row, evaluated)
    held.append(row)
    gathered += 1
  }

  override protected def hasRoom: Boolean =
    gathered < limits.rows && held.bytes + runner.pendingBytes < limits.bytes

  override def hasNext: Boolean = passed < gathered || hasMore

  override def next(): InternalRow = {
    if (passed == gathered) {
      held.clear()
      gathered = 0
      passed = 0
      gather()
    }
    if (position == answer.numRows) {
      answer = runner.run(gathered, meters)
      position = 0
    }
    passed += 1
    position += 1
    toOutput(joined(held(passed - 1), answer.getRow(position - 1)))
  }
}
