package org.apache.spark.sql.rust.arrow

import java.util.BitSet

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.catalyst.util.ArrayData
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.{ColumnarArray, ColumnVector}

/** Accumulates the values of one column in Arrow's layout, without boxing them. */
private[rust] abstract class ArrayWriter(children: Array[ArrayWriter] = Array()) {
  private val nulls = new BitSet
  private var nullCount = 0
  protected final var length = 0

  /** Holds the values for a fixed-width layout, and the offsets for a variable one. */
  protected final val values = new Bytes

  /** Writes the value at `i`, which is not null. */
  protected def putValue(from: SpecializedGetters, i: Int): Unit

  /** Fills the slot of a null. */
  protected def putPlaceholder(): Unit

  final def append(from: SpecializedGetters, i: Int): Unit =
    if (from.isNullAt(i)) appendNull()
    else {
      putValue(from, i)
      length += 1
    }

  final def appendNull(): Unit = {
    markNull(length)
    putPlaceholder()
    length += 1
  }

  final def appendAll(items: ArrayData): Unit = {
    val count = items.numElements()
    var i = 0
    while (i < count) {
      append(items, i)
      i += 1
    }
  }

  final def appendVector(vector: ColumnVector, rows: Int): Unit = appendRange(vector, 0, rows)

  /** Appends `count` rows of a vector. The layouts that can be copied in bulk override this. */
  def appendRange(vector: ColumnVector, start: Int, count: Int): Unit =
    appendAll(new ColumnarArray(vector, start, count))

  /** Records the nulls and the length, after `count` slots of `vector` have been copied in bulk. */
  protected final def recordBulkCopy(vector: ColumnVector, start: Int, count: Int): Unit = {
    var i = if (vector.hasNull) 0 else count
    while (i < count) {
      if (vector.isNullAt(start + i)) markNull(length + i)
      i += 1
    }
    length += count
  }

  private def markNull(i: Int): Unit = {
    nulls.set(i)
    nullCount += 1
  }

  final def count: Int = length

  final def sizeInBytes: Long = {
    var total = values.size.toLong + dataBytes
    var i = 0
    while (i < children.length) {
      total += children(i).sizeInBytes
      i += 1
    }
    total
  }

  /** The size of the data buffer, which only text and binary have. */
  protected def dataBytes: Int = 0

  /** Writes the array to `out`, and resets this writer for the next one. */
  final def drainTo(out: Bytes): Unit = {
    out.int(length)
    out.int(nullCount)
    out.int(dataBytes)
    out.int(0)
    if (nullCount > 0 && !isInstanceOf[VoidWriter]) {
      nulls.flip(0, length)
      writeBits(nulls, out)
    }
    drainBuffers(out)
    children.foreach(_.drainTo(out))
    nullCount = 0
    length = 0
  }

  protected def drainBuffers(out: Bytes): Unit = drain(values, out)

  protected final def drain(buffer: Bytes, out: Bytes): Unit = {
    out.raw(buffer.array, 0, buffer.size)
    out.zeros((Layout.padded(buffer.size.toLong) - buffer.size).toInt)
    buffer.size = 0
  }

  protected final def writeBits(bits: BitSet, out: Bytes): Unit = {
    val bytes = bits.toByteArray
    out.raw(bytes, 0, bytes.length)
    out.zeros((Layout.padded((length + 7L) / 8) - bytes.length).toInt)
    bits.clear()
  }
}

private[rust] object ArrayWriter {
  def apply(dataType: DataType): ArrayWriter = Layout(dataType) match {
    case Layout.Void => new VoidWriter
    case Layout.Bits => new BitWriter
    case fixed: Layout.Fixed => FixedWriter(fixed)
    case Layout.Variable(isText) => new VariableWriter(isText)
    case Layout.ListOf(element) => new ListWriter(apply(element))
    case Layout.MapOf(key, value) => new MapWriter(apply(key), apply(value))
    case Layout.Struct(fields, get) => new StructWriter(fields.map(apply).toArray, get(_, _))
  }
}

/** Writes Arrow's null layout, which has no buffers. */
private final class VoidWriter extends ArrayWriter {
  protected def putValue(from: SpecializedGetters, i: Int): Unit = ()
  protected def putPlaceholder(): Unit = ()
}

/** Writes booleans as a bitmap. */
private final class BitWriter extends ArrayWriter {
  private val bits = new BitSet
  protected def putValue(from: SpecializedGetters, i: Int): Unit =
    bits.set(length, from.getBoolean(i))
  protected def putPlaceholder(): Unit = ()
  override protected def drainBuffers(out: Bytes): Unit = writeBits(bits, out)
}
