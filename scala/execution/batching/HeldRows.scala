package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Expression, UnsafeProjection, UnsafeRow}
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.unsafe.Platform

/** What is kept of the rows of one batch, until the worker has answered it. */
private[rust] final class HeldRows(held: Seq[Expression]) {
  private val hold = UnsafeProjection.create(held)
  private val row = new UnsafeRow(held.length)
  private val holdsAny = held.nonEmpty
  private val store = new Bytes

  /** Where each row starts in `store`, and where the last ends. */
  private val offsets = new Bytes

  clear()

  def bytes: Int = store.size

  def clear(): Unit = {
    store.size = 0
    offsets.size = 0
    offsets.int(0)
  }

  def append(from: InternalRow): Unit = if (holdsAny) {
    val unsafe = hold(from)
    store.copy(unsafe.getBaseObject, unsafe.getBaseOffset, unsafe.getSizeInBytes.toLong)
    offsets.int(store.size)
  }

  /** The result lasts until the next call. */
  def apply(i: Int): InternalRow = {
    if (holdsAny) {
      val start = offset(i)
      row.pointTo(store.array, Platform.BYTE_ARRAY_OFFSET + start.toLong, offset(i + 1) - start)
    }
    row
  }

  private def offset(i: Int) = Platform.getInt(offsets.array, Platform.BYTE_ARRAY_OFFSET + i * 4L)
}
