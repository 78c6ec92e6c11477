package org.apache.spark.sql.rust.arrow

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.types.DataType

/** Accumulates rows or vectors, and encodes them as one batch after another. */
private[rust] final class BatchWriter(types: Seq[DataType]) {
  val columns: Array[ArrayWriter] = types.map(ArrayWriter(_)).toArray

  def append(row: InternalRow): Unit = {
    var i = 0
    while (i < columns.length) {
      columns(i).append(row, i)
      i += 1
    }
  }

  def sizeInBytes: Long = {
    var total = 0L
    var i = 0
    while (i < columns.length) {
      total += columns(i).sizeInBytes
      i += 1
    }
    total
  }

  /**
   * Writes the batch to `out`, and resets this writer. The caller counts the `rows`, since a batch
   * may have no columns.
   */
  def drainTo(rows: Int, out: Bytes): Unit = {
    out.int(rows)
    out.int(columns.length)
    out.long(0)
    columns.foreach(_.drainTo(out))
  }
}
