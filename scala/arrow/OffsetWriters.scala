package org.apache.spark.sql.rust.arrow

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.execution.vectorized.WritableColumnVector
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.vectorized.ColumnVector
import org.apache.spark.unsafe.Platform

/**
 * Writes Arrow's variable-size layouts. Here the inherited `values` is the offsets buffer: it
 * starts with 0, and then has the end offset of each value. A null repeats the previous offset.
 */
private sealed abstract class OffsetWriter(children: ArrayWriter*)
    extends ArrayWriter(children.toArray) {
  values.int(0)

  /** The offset at which the last value ends. */
  protected def end: Int
  protected final def putPlaceholder(): Unit = values.int(end)

  override protected def drainBuffers(out: Bytes): Unit = {
    drain(values, out)
    values.int(0)
  }
}

/** Writes text and binary. */
private final class VariableWriter(isText: Boolean) extends OffsetWriter {
  private val data = new Bytes

  protected def end: Int = data.size
  override protected def dataBytes: Int = data.size

  protected def putValue(from: SpecializedGetters, i: Int): Unit = {
    if (isText) {
      val text = from.getUTF8String(i)
      data.copy(text.getBaseObject, text.getBaseOffset, text.numBytes.toLong)
    } else {
      val bytes = from.getBinary(i)
      data.copy(bytes, Platform.BYTE_ARRAY_OFFSET.toLong, bytes.length.toLong)
    }
    values.int(end)
  }

  override def appendRange(vector: ColumnVector, start: Int, count: Int): Unit =
    if (HeapVectors.copyVariable(vector, start, count, values, data))
      recordBulkCopy(vector, start, count)
    else super.appendRange(vector, start, count)

  override protected def drainBuffers(out: Bytes): Unit = {
    super.drainBuffers(out)
    drain(data, out)
  }
}

/** Writes lists and maps. The items of adjacent rows are copied as one range. */
private sealed abstract class CollectionWriter(childWriters: ArrayWriter*)
    extends OffsetWriter(childWriters: _*) {
  private val first = childWriters.head

  protected final def end: Int = first.count

  override final def appendRange(vector: ColumnVector, start: Int, count: Int): Unit =
    vector match {
      case rows: WritableColumnVector =>
        def appendItems(from: Int, until: Int): Unit = if (until > from) {
          childWriters.indices.foreach(child =>
            childWriters(child).appendRange(rows.getChild(child), from, until - from))
        }
        val hasNull = rows.hasNull
        // The items from `runStart` until `runEnd` are contiguous, and have not been copied yet.
        var runStart = 0
        var runEnd = 0
        var row = start
        while (row < start + count) {
          if (!(hasNull && rows.isNullAt(row)) && rows.getArrayLength(row) > 0) {
            val offset = rows.getArrayOffset(row)
            if (offset != runEnd) {
              appendItems(runStart, runEnd)
              runStart = offset
            }
            runEnd = offset + rows.getArrayLength(row)
          }
          values.int(end + runEnd - runStart)
          row += 1
        }
        appendItems(runStart, runEnd)
        recordBulkCopy(vector, start, count)
      case _ => super.appendRange(vector, start, count)
    }
}

/** Writes arrays. */
private final class ListWriter(items: ArrayWriter) extends CollectionWriter(items) {
  protected def putValue(from: SpecializedGetters, i: Int): Unit = {
    items.appendAll(from.getArray(i))
    values.int(end)
  }
}

/** Writes maps, as a column of keys and one of values with the same offsets. */
private final class MapWriter(keys: ArrayWriter, items: ArrayWriter)
    extends CollectionWriter(keys, items) {
  protected def putValue(from: SpecializedGetters, i: Int): Unit = {
    val map = from.getMap(i)
    keys.appendAll(map.keyArray())
    items.appendAll(map.valueArray())
    values.int(end)
  }
}
