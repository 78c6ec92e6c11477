package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.ForeachWriter
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{CallRunner, FlowCall, FlowInput}
import org.apache.spark.sql.rust.protocol.{WriterCall, WriterOpened}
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

  @transient private lazy val runner = new CallRunner(function, Seq(input), new StructType, limits)
  private var isOpen = false

  override def open(partition: Long, batch: Long): Boolean = {
    val open = WriterCall.Open(partition.toInt, batch)
    runner.call(InternalRow.empty, Iterator.empty, open) { effects =>
      isOpen = WriterOpened.read(effects).wantsRows
      None
    }
    isOpen
  }

  override def process(row: InternalRow): Unit =
    if (!runner.hold(row) || !batchesRows) send(WriterCall.Process)

  /** If the Rust writer has failed, it has closed itself already. */
  override def close(error: Throwable): Unit = if (isOpen && runner.isReady) {
    isOpen = false
    send(WriterCall.Close(Option(error).map(_.toString)))
  }

  private def send(call: WriterCall): Unit =
    runner.call(InternalRow.empty, Iterator.empty, call)(_ => None)
}
