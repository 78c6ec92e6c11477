package org.apache.spark.sql.rust.arrow

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.types.Decimal
import org.apache.spark.sql.vectorized.ColumnVector
import org.apache.spark.unsafe.Platform

/** Writes the layouts whose values all have the same width. */
private sealed abstract class FixedWriter(layout: Layout.Fixed) extends ArrayWriter {
  protected final def putPlaceholder(): Unit = values.zeros(layout.width)

  override final def appendRange(vector: ColumnVector, start: Int, count: Int): Unit =
    if (HeapVectors
        .copyFixed(vector, layout, start, count, values) || copyCommonType(vector, start, count))
      recordBulkCopy(vector, start, count)
    else super.appendRange(vector, start, count)

  /**
   * Copies the common numeric types from any vector, such as a dictionary-encoded one, in a tight
   * loop. Returns false for other types.
   */
  private def copyCommonType(vector: ColumnVector, start: Int, count: Int): Boolean =
    FixedWriter.isCommon(layout) && {
      val at = values.advance(count.toLong * layout.width)
      val (out, hasNull) = (values.array, vector.hasNull)
      def isNull(i: Int) = hasNull && vector.isNullAt(start + i)
      var i = 0
      while (i < count) {
        if (isNull(i)) ()
        else if (layout eq Layout.Int64)
          Platform.putLong(out, at + i * 8L, vector.getLong(start + i))
        else if (layout eq Layout.Float64)
          Platform.putDouble(out, at + i * 8L, vector.getDouble(start + i))
        else if (layout eq Layout.Int32) Platform.putInt(out, at + i * 4L, vector.getInt(start + i))
        else Platform.putFloat(out, at + i * 4L, vector.getFloat(start + i))
        i += 1
      }
      true
    }
}

private object FixedWriter {
  private type Row = SpecializedGetters

  private def isCommon(layout: Layout) = layout match {
    case Layout.Int32 | Layout.Int64 | Layout.Float32 | Layout.Float64 => true
    case _ => false
  }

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
