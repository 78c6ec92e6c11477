package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Expression, UnsafeProjection}

/**
 * Buffers the pass-through columns of a batch's rows in the JVM, so that they can be joined to the
 * worker's results by index. The values are copied, because Spark reuses its input row.
 */
private[rust] final class HeldRows(columns: Seq[Expression]) {
  private val project = UnsafeProjection.create(columns)
  private val hasColumns = columns.nonEmpty
  private val store = new RowStore(columns.length)
  private val row = store.newPointer()

  def bytes: Int = store.bytes
  def clear(): Unit = store.clear()
  def append(from: InternalRow): Unit = if (hasColumns) store.add(project(from))

  /** The result is valid until the next call. */
  def apply(i: Int): InternalRow = if (hasColumns) store.point(row, i) else row
}
