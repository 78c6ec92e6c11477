package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.ForeachWriter
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{CallRunner, FlowCall, FlowInput}
import org.apache.spark.sql.types.StructType

/**
 * A Rust `ForeachWriter`, as Spark's. Each task has a copy.
 *
 * Rows go to the worker in batches, the last of them in `close`. That won't do for a query whose
 * tasks last: a row would wait for the next, and a continuous epoch is committed before `close`.
 */
private[rust] final class RowWriter(
    function: FlowCall,
    input: FlowInput,
    limits: BatchLimits,
    holdsRows: Boolean)
    extends ForeachWriter[InternalRow] {
  import RowWriter._

  @transient private lazy val runner = new CallRunner(function, Seq(input), new StructType, limits)
  private var isOpen = false

  override def open(partition: Long, batch: Long): Boolean = {
    runner.call(InternalRow.empty, Iterator.empty) { out =>
      out.byte(Open)
      out.int(partition.toInt)
      out.long(batch)
    }((notes, _) => isOpen = notes.byte() != 0)
    isOpen
  }

  override def process(row: InternalRow): Unit =
    if (!runner.hold(row) || !holdsRows) send(_.byte(Rows))

  /** A writer that has failed has closed itself. */
  override def close(error: Throwable): Unit = if (isOpen && runner.isReady) {
    isOpen = false
    send { out =>
      out.byte(Close)
      out.list(Option(error).toList)(cause => out.text(cause.toString))
    }
  }

  private def send(detail: Bytes => Unit): Unit =
    runner.call(InternalRow.empty, Iterator.empty)(detail)((_, _) => ())
}

private object RowWriter {
  private val Open = 0
  private val Rows = 1
  private val Close = 2
}
