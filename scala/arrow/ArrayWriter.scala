package org.apache.spark.sql.rust.arrow

import java.util.BitSet

import org.apache.spark.api.rust.Bytes
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.catalyst.util.ArrayData
import org.apache.spark.sql.types.{DataType, Decimal}
import org.apache.spark.sql.vectorized.{ColumnarArray, ColumnVector}
import org.apache.spark.unsafe.Platform

/** Gathers the values of one column in Arrow's layout, without boxing them. */
private[rust] sealed abstract class ArrayWriter(children: Array[ArrayWriter] = Array()) {
  private val nulls = new BitSet
  private var nullCount = 0
  protected final var length = 0

  /** The values of a fixed width, or the offsets. */
  protected final val values = new Bytes

  protected def putValue(from: SpecializedGetters, i: Int): Unit
  protected def putBlank(): Unit

  /** Takes the values of `vector` in bulk if it can, and says whether it did. */
  protected def putAll(vector: ColumnVector, rows: Int): Boolean

  final def append(from: SpecializedGetters, i: Int): Unit =
    if (from.isNullAt(i)) appendNull()
    else {
      putValue(from, i)
      length += 1
    }

  final def appendNull(): Unit = {
    markNull(length)
    putBlank()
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

  final def appendVector(vector: ColumnVector, rows: Int): Unit =
    if (putAll(vector, rows)) {
      var i = if (vector.hasNull) 0 else rows
      while (i < rows) {
        if (vector.isNullAt(i)) markNull(length + i)
        i += 1
      }
      length += rows
    } else appendAll(new ColumnarArray(vector, 0, rows))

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

  protected def dataBytes: Int = 0

  /** Writes the array, and starts a new one. */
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

/** For the layouts that have no bulk route. */
private sealed trait ValueByValue extends ArrayWriter {
  protected final def putAll(vector: ColumnVector, rows: Int): Boolean = false
}

private final class VoidWriter extends ArrayWriter with ValueByValue {
  protected def putValue(from: SpecializedGetters, i: Int): Unit = ()
  protected def putBlank(): Unit = ()
}

private final class BitWriter extends ArrayWriter with ValueByValue {
  private val bits = new BitSet
  protected def putValue(from: SpecializedGetters, i: Int): Unit =
    bits.set(length, from.getBoolean(i))
  protected def putBlank(): Unit = ()
  override protected def drainBuffers(out: Bytes): Unit = writeBits(bits, out)
}

private sealed abstract class FixedWriter(layout: Layout.Fixed) extends ArrayWriter {
  protected final def putBlank(): Unit = values.zeros(layout.width)
  protected final def putAll(vector: ColumnVector, rows: Int): Boolean =
    HeapVectors.copyFixed(vector, layout, rows, values)
}

private object FixedWriter {
  private type Row = SpecializedGetters

  def apply(layout: Layout.Fixed): FixedWriter = layout match {
    case Layout.Int8 =>
      new FixedWriter(layout) { def putValue(r: Row, i: Int) = values.byte(r.getByte(i).toInt) }
    case Layout.Int16 =>
      new FixedWriter(layout) { def putValue(r: Row, i: Int) = values.short(r.getShort(i)) }
    case Layout.Int32 =>
      new FixedWriter(layout) { def putValue(r: Row, i: Int) = values.int(r.getInt(i)) }
    case Layout.Int64 =>
      new FixedWriter(layout) { def putValue(r: Row, i: Int) = values.long(r.getLong(i)) }
    case Layout.Float32 =>
      new FixedWriter(layout) { def putValue(r: Row, i: Int) = values.float(r.getFloat(i)) }
    case Layout.Float64 =>
      new FixedWriter(layout) { def putValue(r: Row, i: Int) = values.double(r.getDouble(i)) }
    case Layout.MonthDayNano =>
      new FixedWriter(layout) { def putValue(r: Row, i: Int) = interval(r, i, values) }
    case Layout.Decimal128(precision, scale) =>
      new FixedWriter(layout) {
        def putValue(r: Row, i: Int) = decimal(r.getDecimal(i, precision, scale), scale, values)
      }
  }

  private def interval(row: Row, i: Int, out: Bytes): Unit = {
    val value = row.getInterval(i)
    if (value.microseconds > Long.MaxValue / 1000 || value.microseconds < Long.MinValue / 1000) {
      throw new ArithmeticException(
        s"the interval $value has more hours than Arrow's 292 years; express them as days")
    }
    out.int(value.months)
    out.int(value.days)
    out.long(value.microseconds * 1000)
  }

  private def decimal(value: Decimal, scale: Int, out: Bytes): Unit =
    if (value.scale == scale && value.precision <= Decimal.MAX_LONG_DIGITS) {
      val unscaled = value.toUnscaledLong
      out.long(unscaled)
      out.long(unscaled >> 63)
    } else {
      val unscaled =
        value.toJavaBigDecimal.setScale(scale, java.math.RoundingMode.HALF_UP).unscaledValue
      out.long(unscaled.longValue)
      out.long(unscaled.shiftRight(64).longValue)
    }
}

/** For the layouts in which a value ends where the next begins. */
private sealed abstract class OffsetWriter(children: ArrayWriter*)
    extends ArrayWriter(children.toArray) {
  values.int(0)

  protected def end: Int
  protected final def putBlank(): Unit = values.int(end)

  override protected def drainBuffers(out: Bytes): Unit = {
    drain(values, out)
    values.int(0)
  }
}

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

  protected def putAll(vector: ColumnVector, rows: Int): Boolean =
    HeapVectors.copyVariable(vector, rows, values, data)

  override protected def drainBuffers(out: Bytes): Unit = {
    super.drainBuffers(out)
    drain(data, out)
  }
}

private final class ListWriter(items: ArrayWriter) extends OffsetWriter(items) with ValueByValue {
  protected def end: Int = items.count

  protected def putValue(from: SpecializedGetters, i: Int): Unit = {
    items.appendAll(from.getArray(i))
    values.int(end)
  }
}

private final class MapWriter(keys: ArrayWriter, items: ArrayWriter)
    extends OffsetWriter(keys, items)
    with ValueByValue {
  protected def end: Int = keys.count

  protected def putValue(from: SpecializedGetters, i: Int): Unit = {
    val map = from.getMap(i)
    keys.appendAll(map.keyArray())
    items.appendAll(map.valueArray())
    values.int(end)
  }
}

private final class StructWriter(
    fields: Array[ArrayWriter],
    get: (SpecializedGetters, Int) => SpecializedGetters)
    extends ArrayWriter(fields)
    with ValueByValue {
  protected def putBlank(): Unit = fields.foreach(_.appendNull())

  protected def putValue(from: SpecializedGetters, i: Int): Unit = {
    val struct = get(from, i)
    var field = 0
    while (field < fields.length) {
      fields(field).append(struct, field)
      field += 1
    }
  }
}
