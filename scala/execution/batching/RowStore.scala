package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.unsafe.Platform

/** Copies of the rows of one batch, which have `width` columns, in one array. */
private[rust] final class RowStore(width: Int) {
  private val store = new Bytes

  /** Where each row starts in `store`, and where the last ends. */
  private val offsets = new Bytes

  clear()

  def count: Int = offsets.size / 4 - 1
  def bytes: Int = store.size

  def clear(): Unit = {
    store.size = 0
    offsets.size = 0
    offsets.int(0)
  }

  def add(row: UnsafeRow): Unit = {
    store.copy(row.getBaseObject, row.getBaseOffset, row.getSizeInBytes.toLong)
    offsets.int(store.size)
  }

  def newPointer(): UnsafeRow = new UnsafeRow(width)

  /** Points `pointer` at row `i`, and gives it. It is valid until the store is cleared. */
  def point(pointer: UnsafeRow, i: Int): UnsafeRow = {
    val start = offset(i)
    pointer.pointTo(store.array, Platform.BYTE_ARRAY_OFFSET + start.toLong, offset(i + 1) - start)
    pointer
  }

  private def offset(i: Int) = Platform.getInt(offsets.array, Platform.BYTE_ARRAY_OFFSET + i * 4L)
}
