package org.apache.spark.sql.rust.common

import java.io.{DataInputStream, InputStream}
import java.nio.{Buffer, ByteBuffer, ByteOrder}
import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

/** Reads frames from the app or a worker. Each `receive` overwrites the previous frame. */
private[spark] final class FrameReader private (var buffer: ByteBuffer) {
  def this() = this(ByteBuffer.allocate(256))

  /**
   * Set if the last frame did not fit into memory and was discarded. Reading it throws this, so
   * that the sender gets an answer.
   */
  private var skipped: Option[OutOfMemoryError] = None

  def receive(in: InputStream): FrameReader = {
    val data = new DataInputStream(in)
    fill(Integer.reverseBytes(data.readInt()))(data.readFully)
  }

  /**
   * Loads a frame of `length` bytes. `read` is called with an array, an offset and a count to fill.
   */
  def fill(length: Int)(read: (Array[Byte], Int, Int) => Unit): FrameReader = {
    require(length >= 0 && length <= Bytes.Max, s"a message claims to have $length bytes")
    var array = buffer.array
    var received = 0
    skipped = None
    while (received < length) {
      val count = (length - received).min(FrameWriter.ChunkBytes)
      // Memory grows with the bytes that arrive, whatever length is claimed.
      if (skipped.isEmpty && received + count > array.length) {
        val room = ((received + count) * 2L).min(length + length / 8L).min(Bytes.Max.toLong)
        try array = Arrays.copyOf(array, room.toInt)
        catch {
          case full: OutOfMemoryError =>
            skipped = Some(full)
            array = new Array[Byte](FrameWriter.ChunkBytes)
        }
      }
      read(array, if (skipped.isEmpty) received else 0, count)
      received += count
    }
    buffer = ByteBuffer.wrap(array, 0, if (skipped.isEmpty) length else 0)
    buffer.order(ByteOrder.LITTLE_ENDIAN)
    this
  }

  /** Returns the buffer, after checking that it has at least this many bytes left. */
  private def ensure(bytes: Int): ByteBuffer = {
    if (bytes < 0 || bytes > buffer.remaining) {
      throw skipped.getOrElse(new IllegalArgumentException("a message ended early"))
    }
    buffer
  }

  def byte(): Int = ensure(1).get() & 0xff
  def boolean(): Boolean = byte() != 0
  def signedByte(): Byte = ensure(1).get()
  def short(): Short = ensure(2).getShort()
  def char(): Char = ensure(2).getChar()
  def float(): Float = ensure(4).getFloat()
  def double(): Double = ensure(8).getDouble()
  def int(): Int = ensure(4).getInt()
  def long(): Long = ensure(8).getLong()

  def bytes(): Array[Byte] = {
    val length = int()
    ensure(length)
    val value = new Array[Byte](length)
    buffer.get(value)
    value
  }

  def text(): String = new String(bytes(), UTF_8)
  def option[T](read: => T): Option[T] = if (boolean()) Some(read) else None
  def list[T](read: => T): Vector[T] = Iterator.fill(int())(read).toVector

  def intArray(): Array[Int] = {
    val count = int()
    val source = view(Math.multiplyExact(count, 4)).asIntBuffer
    val values = new Array[Int](count)
    source.get(values)
    values
  }

  /** The result shares this reader's array, and so lasts only until the next `receive`. */
  def payload(): ByteBuffer = {
    val length = int()
    skip(byte())
    view(length)
  }

  private def skip(bytes: Int): Unit = (ensure(bytes): Buffer).position(buffer.position() + bytes)

  /** Unlike a slice, it keeps its position in the array, by which a batch finds its buffers. */
  private def view(bytes: Int): ByteBuffer = {
    val part = ByteBuffer.wrap(ensure(bytes).array, buffer.position(), bytes)
    skip(bytes)
    part.order(ByteOrder.LITTLE_ENDIAN)
  }
}

private[spark] object FrameReader {

  /** Reads a message, or a payload, that is already in memory. */
  def of(message: ByteBuffer): FrameReader = new FrameReader(message.order(ByteOrder.LITTLE_ENDIAN))
  def of(message: Array[Byte]): FrameReader = of(ByteBuffer.wrap(message))

  def unknownTag(union: String, tag: Int): IllegalArgumentException =
    new IllegalArgumentException(s"a message has a `$union` with the unknown tag $tag")
}
