package org.apache.spark.sql.rust.worker

import java.io.ByteArrayOutputStream

import scala.collection.mutable

/**
 * Keeps the last lines that a worker has printed, for the error if it dies. Backtraces are left
 * out, because they would push out the cause that Rust prints before them. The executor's log has
 * them.
 */
private final class OutputTail {
  import OutputTail._

  private val completeLines = mutable.Queue.empty[String]
  private val currentLine = new ByteArrayOutputStream
  private var isInBacktrace = false

  def append(bytes: Array[Byte], count: Int): Unit = synchronized {
    (0 until count).foreach { i =>
      if (bytes(i) == '\n') endLine()
      else if (currentLine.size < MaxLineBytes) currentLine.write(bytes(i).toInt)
    }
  }

  private def endLine(): Unit = {
    val line = currentLine.toString("UTF-8")
    currentLine.reset()
    isInBacktrace = line == "stack backtrace:" || isInBacktrace && line.startsWith(" ")
    val isAdvice = line.startsWith("note: ") && line.contains("RUST_BACKTRACE")
    if (!isInBacktrace && !isAdvice && line.trim.nonEmpty) completeLines += line
    if (completeLines.length > MaxLines) completeLines.dequeue()
  }

  def clear(): Unit = synchronized {
    completeLines.clear()
    currentLine.reset()
  }

  def lines: Seq[String] = synchronized {
    endLine()
    completeLines.toVector
  }
}

private object OutputTail {
  private val MaxLines = 6
  private val MaxLineBytes = 1000
}
