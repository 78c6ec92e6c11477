package org.apache.spark.sql.rust.common

import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

import org.apache.spark.unsafe.Platform

/** A growable buffer of little-endian values. */
private[spark] class Bytes(capacity: Int = 256) {
  final var array = new Array[Byte](capacity)
  final var size = 0

  /** Appends `count` uninitialised bytes, and returns their `Platform` offset in `array`. */
  final def advance(count: Long): Long = {
    val start = size
    if (start + count > array.length) grow(start + count)
    size = start + count.toInt
    Platform.BYTE_ARRAY_OFFSET + start.toLong
  }

  private def grow(needed: Long): Unit = {
    if (needed > Bytes.Max) {
      throw new IllegalArgumentException(
        s"$needed bytes are more than the 2 GiB that one batch or message can hold; " +
          "use smaller values, or fewer at a time")
    }
    array = Arrays.copyOf(array, needed.max(array.length * 2L).min(Bytes.Max.toLong).toInt)
  }

  // `advance` may replace `array`, so it is always called first.
  final def byte(value: Int): Unit = {
    val at = advance(1); Platform.putByte(array, at, value.toByte)
  }
  final def boolean(value: Boolean): Unit = byte(if (value) 1 else 0)
  final def signedByte(value: Byte): Unit = byte(value.toInt)
  final def char(value: Char): Unit = short(value.toShort)
  final def short(value: Short): Unit = { val at = advance(2); Platform.putShort(array, at, value) }
  final def int(value: Int): Unit = { val at = advance(4); Platform.putInt(array, at, value) }
  final def long(value: Long): Unit = { val at = advance(8); Platform.putLong(array, at, value) }
  final def float(value: Float): Unit = int(java.lang.Float.floatToRawIntBits(value))
  final def double(value: Double): Unit = long(java.lang.Double.doubleToRawLongBits(value))

  final def copy(base: AnyRef, offset: Long, count: Long): Unit = {
    val at = advance(count)
    Platform.copyMemory(base, offset, array, at, count)
  }

  final def raw(from: Array[Byte], start: Int, count: Int): Unit = {
    advance(count.toLong)
    System.arraycopy(from, start, array, size - count, count)
  }

  final def zeros(count: Int): Unit = {
    advance(count.toLong)
    Arrays.fill(array, size - count, size, 0.toByte)
  }

  final def bytes(value: Array[Byte]): Unit = {
    int(value.length)
    raw(value, 0, value.length)
  }

  final def text(value: String): Unit = bytes(if (value == null) Array() else value.getBytes(UTF_8))

  /** Appends the number of items, and then each item. */
  final def list[T](items: Iterable[T])(write: T => Unit): Unit = {
    int(items.size)
    items.foreach(write)
  }

  final def option[T](value: Option[T])(write: T => Unit): Unit = {
    boolean(value.isDefined)
    value.foreach(write)
  }

  final def intArray(values: Array[Int]): Unit = {
    int(values.length)
    copy(values, Platform.INT_ARRAY_OFFSET.toLong, values.length * 4L)
  }

  /** The length comes first but is known last, so it is filled in once `content` has been written. */
  final def payload(content: Encodable): Unit = {
    val lengthAt = advance(4)
    val padding = Math.floorMod(-(length + 1), Bytes.PayloadAlignment)
    byte(padding)
    zeros(padding)
    val start = size
    content.write(this)
    Platform.putInt(array, lengthAt, size - start)
  }

  /** How many bytes the receiver will get. */
  def length: Int = size

  final def toArray: Array[Byte] = Arrays.copyOf(array, size)
}

private[spark] object Bytes {
  val Max: Int = Int.MaxValue - 1023

  /** A payload starts at a multiple of this within its message, so that Arrow can use it in place. */
  private val PayloadAlignment = 16
}
