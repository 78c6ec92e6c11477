package org.apache.spark.sql.rust.worker

import java.io.{DataInputStream, DataOutputStream, InputStream, OutputStream}
import java.nio.ByteBuffer
import java.nio.channels.FileChannel
import java.nio.file.{Paths, StandardOpenOption}

import scala.util.Try

import org.apache.spark.sql.rust.common.{FrameReader, FrameWriter}
import org.apache.spark.sql.rust.protocol.WorkerLink
import org.apache.spark.util.Utils

/**
 * Carries messages to and from a worker. A message that fits goes through the shared memory that
 * the worker offers at `path`, and only its negated length goes through the pipe. A larger one goes
 * through the pipe whole.
 */
private final class Mailbox(path: Option[String], fromWorker: InputStream, toWorker: OutputStream) {
  private val in = new DataInputStream(fromWorker)
  private val out = new DataOutputStream(toWorker)

  private val memory: Option[ByteBuffer] = path.flatMap(path => Try(map(path)).toOption)

  private def map(path: String): ByteBuffer = {
    val file = FileChannel.open(Paths.get(path), StandardOpenOption.READ, StandardOpenOption.WRITE)
    Utils.tryWithResource(file) { _ =>
      require(file.size == WorkerLink.MailboxBytes)
      file.map(FileChannel.MapMode.READ_WRITE, 0, file.size)
    }
  }

  def send(message: FrameWriter): Unit = memory match {
    case Some(shared) if message.length <= WorkerLink.MailboxBytes =>
      message.copyTo(shared.duplicate())
      out.writeInt(Integer.reverseBytes(-message.length))
      out.flush()
    case _ => message.send(toWorker)
  }

  def receive(into: FrameReader): FrameReader = (Integer.reverseBytes(in.readInt()), memory) match {
    case (negated, Some(shared)) if negated < 0 =>
      val source = shared.duplicate()
      into.fill(-negated)(source.get(_, _, _))
    case (length, _) => into.fill(length)(in.readFully)
  }
}
