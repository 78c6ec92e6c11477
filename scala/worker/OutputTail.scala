package org.apache.spark.sql.rust.worker

import java.io.ByteArrayOutputStream

import scala.collection.mutable

/**
 * The last lines that a worker has printed. Rust prints the cause of an abort before the backtrace,
 * so backtraces are left out. The executor's log has them.
 */
private final class OutputTail {
  import OutputTail._

  private val whole = mutable.Queue.empty[String]
  private val partial = new ByteArrayOutputStream
  private var isInBacktrace = false

  def append(bytes: Array[Byte], count: Int): Unit = synchronized {
    (0 until count).foreach { i =>
      if (bytes(i) == '\n') endLine()
      else if (partial.size < MaxLineBytes) partial.write(bytes(i).toInt)
    }
  }

  private def endLine(): Unit = {
    val line = partial.toString("UTF-8")
    partial.reset()
    isInBacktrace = line == "stack backtrace:" || isInBacktrace && line.startsWith(" ")
    val isAdvice = line.startsWith("note: ") && line.contains("RUST_BACKTRACE")
    if (!isInBacktrace && !isAdvice && line.trim.nonEmpty) whole += line
    if (whole.length > MaxLines) whole.dequeue()
  }

  def clear(): Unit = synchronized {
    whole.clear()
    partial.reset()
  }

  def lines: Seq[String] = synchronized {
    endLine()
    whole.toVector
  }
}

private object OutputTail {
  private val MaxLines = 6
  private val MaxLineBytes = 1000
}
