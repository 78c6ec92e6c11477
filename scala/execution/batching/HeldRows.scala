package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Expression, UnsafeProjection}

/** What is kept of the rows of one batch, until the worker has answered it. */
private[rust] final class HeldRows(held: Seq[Expression]) {
  private val hold = UnsafeProjection.create(held)
  private val holdsAny = held.nonEmpty
  private val store = new RowStore(held.length)
  private val row = store.newPointer()

  def bytes: Int = store.bytes
  def clear(): Unit = store.clear()
  def append(from: InternalRow): Unit = if (holdsAny) store.add(hold(from))

  /** The result is valid until the next call. */
  def apply(i: Int): InternalRow = if (holdsAny) store.point(row, i) else row
}
