package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.ForeachWriter
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{CallRunner, FlowCall, FlowInput}
import org.apache.spark.sql.types.StructType

/**
 * Adapts a Rust `ForeachWriter` to Spark's. Each task has a copy.
 *
 * @param batchesRows
 *   whether rows go to the worker in batches, the last of them in `close`. It is false for a query
 *   with long-running tasks, where a row would wait for later ones, and where a continuous epoch is
 *   committed before `close`.
 */
private[rust] final class RowWriter(
    function: FlowCall,
    input: FlowInput,
    limits: BatchLimits,
    batchesRows: Boolean)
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
    if (!runner.hold(row) || !batchesRows) send(_.byte(Rows))

  /** If the Rust writer has failed, it has closed itself already. */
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
