package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.arrow.BatchWriter
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.vectorized.ColumnarBatch
import org.apache.spark.unsafe.Platform

/** Rows on their way to the worker: the columns at `ordinals` of each. */
private[rust] final class PageSection(
    schema: StructType,
    ordinals: Array[Int],
    limits: BatchLimits) {
  private var writer = new BatchWriter(schema.map(_.dataType))
  var rows = 0

  def bytes: Long = writer.sizeInBytes
  def hasRoom: Boolean = rows == 0 || rows < limits.rows && bytes < limits.bytes

  def append(row: InternalRow): Unit = {
    val columns = writer.columns
    var i = 0
    while (i < columns.length) {
      columns(i).append(row, ordinals(i))
      i += 1
    }
    rows += 1
  }

  /**
   * Takes the whole batch in bulk if it is within the limit on bytes, and says whether it did. The
   * worker cuts it to the limit on rows. The part must be empty.
   */
  def takeWhole(batch: ColumnarBatch): Boolean = {
    // A dictionary can make a huge batch small, so one row is tried first.
    append(batch.getRow(0))
    val mayFit = bytes * batch.numRows <= limits.bytes
    clear()
    if (mayFit) {
      ordinals.indices.foreach { i =>
        writer.columns(i).appendVector(batch.column(ordinals(i)), batch.numRows)
      }
      rows = batch.numRows
      if (bytes > limits.bytes) clear()
    }
    rows > 0
  }

  private def clear(): Unit = {
    if (rows == 1) writer.drainTo(rows, new Bytes)
    else writer = new BatchWriter(schema.map(_.dataType))
    rows = 0
  }

  def drainTo(isOpen: Boolean, out: Bytes): Unit = write(if (isOpen) 1 else 0, out)

  /** Says that the next row could not be read. The part must be empty. */
  def writeFailure(out: Bytes): Unit = write(-1, out)

  /** Writes its size, whether its last group may go on, 8 zero bytes, and its batch. */
  private def write(sequel: Int, out: Bytes): Unit = {
    val start = out.size
    out.int(0)
    out.int(sequel)
    out.long(0)
    val batchStart = out.size
    writer.drainTo(rows, out)
    Platform.putInt(out.array, Platform.BYTE_ARRAY_OFFSET + start.toLong, out.size - batchStart)
    rows = 0
  }
}
