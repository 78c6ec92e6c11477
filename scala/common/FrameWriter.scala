package org.apache.spark.sql.rust.common

import java.io.OutputStream
import java.nio.ByteBuffer

import org.apache.spark.unsafe.Platform

/** Builds a frame, which is one message to the app or a worker: its length, and then its bytes. */
private[spark] final class FrameWriter extends Bytes {
  clear()

  def clear(): Unit = size = 4
  override def length: Int = size - 4
  def copyTo(target: ByteBuffer): Unit = target.put(array, 4, length)

  def send(out: OutputStream): Unit = {
    Platform.putInt(array, Platform.BYTE_ARRAY_OFFSET.toLong, length)
    // The JDK copies each write to native memory, so a large frame is written in chunks.
    var sent = 0
    while (sent < size) {
      val count = (size - sent).min(FrameWriter.ChunkBytes)
      out.write(array, sent, count)
      sent += count
    }
    out.flush()
  }
}

private[spark] object FrameWriter {
  val ChunkBytes: Int = 64 << 10
}
