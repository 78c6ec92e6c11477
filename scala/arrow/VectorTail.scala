package org.apache.spark.sql.rust.arrow

import org.apache.spark.sql.types.Decimal
import org.apache.spark.sql.vectorized.{ColumnarArray, ColumnarMap, ColumnVector}
import org.apache.spark.unsafe.types.UTF8String

/**
 * A view of the rows of `whole` from `start` on. Its count of nulls still includes the earlier
 * rows.
 */
private[rust] final class VectorTail(whole: ColumnVector, start: Int)
    extends ColumnVector(whole.dataType) {
  private val children = new java.util.HashMap[Int, ColumnVector]

  override def close(): Unit = ()
  override def hasNull: Boolean = whole.hasNull
  override def numNulls: Int = whole.numNulls
  override def isNullAt(i: Int): Boolean = whole.isNullAt(start + i)
  override def getBoolean(i: Int): Boolean = whole.getBoolean(start + i)
  override def getByte(i: Int): Byte = whole.getByte(start + i)
  override def getShort(i: Int): Short = whole.getShort(start + i)
  override def getInt(i: Int): Int = whole.getInt(start + i)
  override def getLong(i: Int): Long = whole.getLong(start + i)
  override def getFloat(i: Int): Float = whole.getFloat(start + i)
  override def getDouble(i: Int): Double = whole.getDouble(start + i)
  override def getUTF8String(i: Int): UTF8String = whole.getUTF8String(start + i)
  override def getBinary(i: Int): Array[Byte] = whole.getBinary(start + i)
  override def getArray(i: Int): ColumnarArray = whole.getArray(start + i)
  override def getMap(i: Int): ColumnarMap = whole.getMap(start + i)

  override def getDecimal(i: Int, precision: Int, scale: Int): Decimal =
    whole.getDecimal(start + i, precision, scale)

  /**
   * Spark calls this only for the fields of a struct, an interval or a variant, which have the same
   * rows as their parent.
   */
  override def getChild(ordinal: Int): ColumnVector =
    children.computeIfAbsent(ordinal, _ => new VectorTail(whole.getChild(ordinal), start))
}
