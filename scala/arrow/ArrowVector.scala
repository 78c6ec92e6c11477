package org.apache.spark.sql.rust.arrow

import java.math.{BigDecimal, BigInteger}
import java.nio.ByteBuffer
import java.util.Arrays

import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector
import org.apache.spark.sql.types.{DataType, Decimal}
import org.apache.spark.sql.vectorized.{ColumnarArray, ColumnarMap, ColumnVector}
import org.apache.spark.unsafe.Platform
import org.apache.spark.unsafe.types.UTF8String

/**
 * A Spark vector over one array of an encoded batch, which it reads in place. The constructor
 * advances `in` past the array.
 *
 * Every buffer is checked to lie within the message, so the getters need no checks of their own.
 */
private final class ArrowVector(sparkType: DataType, in: ByteBuffer)
    extends ColumnVector(sparkType) {
  private val bytes = in.array
  private val layout = Layout(sparkType)
  private val isVoid = layout == Layout.Void

  val length: Int = in.getInt()
  private val nullCount = in.getInt()
  private val dataBytes = in.getInt()
  in.getInt()

  /** Skips a padded buffer of `count` bytes, and returns its `Platform` offset. */
  private def takeBuffer(count: Long): Long = {
    require(count >= 0 && Layout.padded(count) <= in.remaining, "a batch ended early")
    val start = in.position()
    (in: java.nio.Buffer).position(start + Layout.padded(count).toInt)
    Platform.BYTE_ARRAY_OFFSET + start.toLong
  }

  private val validity = takeBuffer(if (nullCount > 0 && !isVoid) (length + 7L) / 8 else 0)
  private val values = takeBuffer(layout match {
    case Layout.Void | _: Layout.Struct => 0
    case Layout.Bits => (length + 7L) / 8
    case fixed: Layout.Fixed => length.toLong * fixed.width
    case _ => (length + 1L) * 4
  })
  private val data = (takeBuffer(dataBytes.toLong) - Platform.BYTE_ARRAY_OFFSET).toInt
  private val children: Array[ColumnVector] =
    if (layout == Layout.MonthDayNano) intervalParts
    else layout.children.map(new ArrowVector(_, in)).toArray

  /** Spark reads an interval from three child vectors. */
  private def intervalParts: Array[ColumnVector] = {
    val parts = new OnHeapColumnVector(length, sparkType)
    (0 until length).foreach { i =>
      parts.getChild(0).putInt(i, getInt(i * 4))
      parts.getChild(1).putInt(i, getInt(i * 4 + 1))
      parts.getChild(2).putLong(i, getLong(i * 2 + 1) / 1000)
    }
    Array.tabulate(3)(parts.getChild)
  }

  private def bit(bitmap: Long, i: Int) =
    (Platform.getByte(bytes, bitmap + (i >> 3)) >> (i & 7) & 1) != 0
  private def size(i: Int) = getInt(i + 1) - getInt(i)

  override def close(): Unit = ()
  override def hasNull: Boolean = numNulls > 0
  override def numNulls: Int = if (isVoid) length else nullCount
  override def isNullAt(i: Int): Boolean = isVoid || nullCount > 0 && !bit(validity, i)
  override def getBoolean(i: Int): Boolean = bit(values, i)
  override def getByte(i: Int): Byte = Platform.getByte(bytes, values + i)
  override def getShort(i: Int): Short = Platform.getShort(bytes, values + i * 2L)
  override def getInt(i: Int): Int = Platform.getInt(bytes, values + i * 4L)
  override def getLong(i: Int): Long = Platform.getLong(bytes, values + i * 8L)
  override def getFloat(i: Int): Float = Platform.getFloat(bytes, values + i * 4L)
  override def getDouble(i: Int): Double = Platform.getDouble(bytes, values + i * 8L)
  override def getChild(ordinal: Int): ColumnVector = children(ordinal)

  override def getUTF8String(i: Int): UTF8String =
    if (isNullAt(i)) null else UTF8String.fromBytes(bytes, data + getInt(i), size(i))

  override def getBinary(i: Int): Array[Byte] =
    if (isNullAt(i)) null else Arrays.copyOfRange(bytes, data + getInt(i), data + getInt(i + 1))

  override def getArray(i: Int): ColumnarArray =
    if (isNullAt(i)) null else new ColumnarArray(children(0), getInt(i), size(i))

  override def getMap(i: Int): ColumnarMap =
    if (isNullAt(i)) null else new ColumnarMap(children(0), children(1), getInt(i), size(i))

  override def getDecimal(i: Int, precision: Int, scale: Int): Decimal =
    if (isNullAt(i)) null
    else if (precision <= Decimal.MAX_LONG_DIGITS)
      Decimal.createUnsafe(getLong(i * 2), precision, scale)
    else {
      val bigEndian = ByteBuffer.allocate(16).putLong(getLong(i * 2 + 1)).putLong(getLong(i * 2))
      Decimal(new BigDecimal(new BigInteger(bigEndian.array), scale), precision, scale)
    }
}
