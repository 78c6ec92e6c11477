package org.apache.spark.sql.rust.common

import java.io.{DataInputStream, InputStream, OutputStream}
import java.nio.{ByteBuffer, ByteOrder}
import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

import org.apache.spark.unsafe.Platform

/** A growing array of little-endian bytes. */
private[spark] class Bytes(capacity: Int = 256) {
  final var array = new Array[Byte](capacity)
  final var size = 0

  /** Adds `count` bytes of unknown content, and gives their `Platform` offset in `array`. */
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

  /** A count, then each item. */
  final def list[T](items: Iterable[T])(write: T => Unit): Unit = {
    int(items.size)
    items.foreach(write)
  }

  final def toArray: Array[Byte] = Arrays.copyOf(array, size)
}

private[spark] object Bytes {
  val Max: Int = Int.MaxValue - 1023
}

/** A message to the app or a worker: its length, then its bytes. */
private[spark] final class FrameWriter extends Bytes {
  clear()

  def clear(): Unit = size = 4
  def length: Int = size - 4
  def copyTo(target: ByteBuffer): Unit = target.put(array, 4, length)

  def send(out: OutputStream): Unit = {
    Platform.putInt(array, Platform.BYTE_ARRAY_OFFSET.toLong, length)
    // The JDK copies each write to native memory, so a large one is cut up.
    var sent = 0
    while (sent < size) {
      val count = (size - sent).min(FrameWriter.Piece)
      out.write(array, sent, count)
      sent += count
    }
    out.flush()
  }
}

private[spark] object FrameWriter {
  val Piece: Int = 64 << 10
}

/** A message from the app or a worker. Its array is used again by the next `receive`. */
private[spark] final class FrameReader {
  var buffer: ByteBuffer = ByteBuffer.allocate(256)

  /** Why the last message was skipped. Reading it throws this, so that the sender gets an answer. */
  private var skipped: Option[OutOfMemoryError] = None

  def receive(in: InputStream): FrameReader = {
    val data = new DataInputStream(in)
    fill(Integer.reverseBytes(data.readInt()))(data.readFully)
  }

  /** Takes in a message, of which `read` gives a count of bytes at a time, at a place in an array. */
  def fill(length: Int)(read: (Array[Byte], Int, Int) => Unit): FrameReader = {
    require(length >= 0 && length <= Bytes.Max, s"a message claims to have $length bytes")
    var array = buffer.array
    var received = 0
    skipped = None
    while (received < length) {
      val count = (length - received).min(FrameWriter.Piece)
      // Memory grows with the bytes that arrive, whatever length is claimed.
      if (skipped.isEmpty && received + count > array.length) {
        val room = ((received + count) * 2L).min(length + length / 8L).min(Bytes.Max.toLong)
        try array = Arrays.copyOf(array, room.toInt)
        catch {
          case full: OutOfMemoryError =>
            skipped = Some(full)
            array = new Array[Byte](FrameWriter.Piece)
        }
      }
      read(array, if (skipped.isEmpty) received else 0, count)
      received += count
    }
    buffer = ByteBuffer.wrap(array, 0, if (skipped.isEmpty) length else 0)
    buffer.order(ByteOrder.LITTLE_ENDIAN)
    this
  }

  /** The buffer, which has that many bytes left. */
  def having(bytes: Int): ByteBuffer = {
    if (bytes < 0 || bytes > buffer.remaining) {
      throw skipped.getOrElse(new IllegalArgumentException("a message ended early"))
    }
    buffer
  }

  def byte(): Int = having(1).get() & 0xff
  def int(): Int = having(4).getInt()
  def long(): Long = having(8).getLong()

  def bytes(): Array[Byte] = {
    val length = int()
    having(length)
    val value = new Array[Byte](length)
    buffer.get(value)
    value
  }

  def text(): String = new String(bytes(), UTF_8)
}
