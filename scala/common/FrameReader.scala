package org.apache.spark.sql.rust.common

import java.io.{DataInputStream, InputStream}
import java.nio.{ByteBuffer, ByteOrder}
import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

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
