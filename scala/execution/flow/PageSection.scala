package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.arrow.BatchWriter
import org.apache.spark.sql.rust.common.{Bytes, Encodable}
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * One section of a page (see [[InputPager]]). It accumulates the columns at `ordinals` of some
 * rows.
 */
private[rust] final class PageSection(schema: StructType, ordinals: Array[Int], limits: BatchLimits)
    extends Encodable {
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
   * Copies a whole batch in bulk if it is within the limit on bytes, and returns whether it did.
   * The worker splits it to the limit on rows. The section must be empty.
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

  /** Writes the rows as a batch, and leaves the section empty. */
  override def write(out: Bytes): Unit = {
    writer.drainTo(rows, out)
    rows = 0
  }
}
