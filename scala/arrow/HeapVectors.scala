package org.apache.spark.sql.rust.arrow

import java.lang.reflect.Field

import scala.util.Try

import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.vectorized.ColumnVector
import org.apache.spark.unsafe.Platform

/**
 * Copies whole arrays out of the on-heap vectors that Spark's Parquet reader and its cache fill.
 *
 * The arrays are private to Spark, so they are read by reflection. If a vector is not as expected,
 * a method writes nothing and returns false, and the caller copies the values one by one.
 */
private[arrow] object HeapVectors {
  private def field(name: String): Option[Field] = Try {
    val found = classOf[OnHeapColumnVector].getDeclaredField(name)
    found.setAccessible(true)
    found
  }.toOption

  private val byteData = field("byteData")

  private val storage = Map[Layout, (Option[Field], Int)](
    Layout.Int8 -> (byteData -> Platform.BYTE_ARRAY_OFFSET),
    Layout.Int16 -> (field("shortData") -> Platform.SHORT_ARRAY_OFFSET),
    Layout.Int32 -> (field("intData") -> Platform.INT_ARRAY_OFFSET),
    Layout.Int64 -> (field("longData") -> Platform.LONG_ARRAY_OFFSET),
    Layout.Float32 -> (field("floatData") -> Platform.FLOAT_ARRAY_OFFSET),
    Layout.Float64 -> (field("doubleData") -> Platform.DOUBLE_ARRAY_OFFSET)
  )

  /** Finding the array costs as much as reading this many values one by one. */
  private val MinBulkRows = 16

  private def withoutDictionary(vector: ColumnVector): Option[OnHeapColumnVector] =
    Some(vector).collect { case heap: OnHeapColumnVector if !heap.hasDictionary => heap }

  def copyFixed(
      vector: ColumnVector,
      layout: Layout.Fixed,
      start: Int,
      count: Int,
      out: Bytes): Boolean =
    count >= MinBulkRows && {
      val width = layout.width.toLong
      val copied = for {
        heap <- withoutDictionary(vector)
        (field, offset) <- storage.get(layout)
        array <- field.flatMap(f => Option(f.get(heap)))
        if java.lang.reflect.Array.getLength(array) >= start + count
      } yield out.copy(array, offset + start * width, count * width)
      copied.isDefined
    }

  /** Copies text or binary. Adjacent values, which are the usual case, are copied as one run. */
  def copyVariable(
      vector: ColumnVector,
      start: Int,
      count: Int,
      offsets: Bytes,
      data: Bytes): Boolean = {
    val copied = for {
      heap <- withoutDictionary(vector)
      child <- withoutDictionary(heap.arrayData())
      bytes <- byteData.map(_.get(child)).collect { case array: Array[Byte] => array }
    } yield copyRuns(heap, bytes, start, count, offsets, data)
    copied.isDefined
  }

  private def copyRuns(
      vector: OnHeapColumnVector,
      bytes: Array[Byte],
      firstRow: Int,
      rows: Int,
      offsets: Bytes,
      data: Bytes): Unit = {
    val first = offsets.advance(rows * 4L)
    val ends = offsets.array
    val hasNull = vector.hasNull
    var runStart = 0
    var runEnd = 0
    var i = 0
    while (i < rows) {
      if (!hasNull || !vector.isNullAt(firstRow + i)) {
        val start = vector.getArrayOffset(firstRow + i)
        if (start != runEnd) {
          data.raw(bytes, runStart, runEnd - runStart)
          runStart = start
        }
        runEnd = start + vector.getArrayLength(firstRow + i)
      }
      Platform.putInt(ends, first + i * 4L, data.size + runEnd - runStart)
      i += 1
    }
    data.raw(bytes, runStart, runEnd - runStart)
  }
}
