package org.apache.spark.sql.rust.execution.flow

import java.nio.ByteBuffer

import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.{Bytes, FrameReader}
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.worker.{Lease, Message, RustFunctionException}
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Runs a `FlowCall`. The worker answers each message with a batch, a request for input, or the end.
 * A batch lasts until the next is asked for.
 *
 * The worker is in the middle of the function between batches, so the lease is this runner's alone.
 * If the output is abandoned, the function ends with the task or with the operator's next partition.
 */
private[rust] final class FlowRunner(
    call: FlowCall,
    pager: InputPager,
    output: StructType,
    limits: BatchLimits,
    meters: Option[WorkerMetrics],
    newLease: => Lease)
    extends Iterator[ColumnarBatch] {

  private lazy val lease = newLease
  private val answer = new FrameReader
  private val types = output.map(_.dataType)
  private var isOpen = false
  private var isDone = false
  private var ready: ColumnarBatch = _

  override def hasNext: Boolean = {
    if (ready == null && !isDone) {
      try advance()
      catch { case error: RustFunctionException => throw pager.failure.getOrElse(error) }
      // The function may have caught the unwinding, but it has not seen all of its input.
      if (isDone && pager.hasReportedFailure) throw pager.failure.get
    }
    ready != null
  }

  override def next(): ColumnarBatch = {
    if (!hasNext) throw new NoSuchElementException
    try ready
    finally ready = null
  }

  private def advance(): Unit = {
    var kind =
      if (isOpen) exchange(Message.More)(_ => ())
      else exchange(Message.OpenFlow)(call.write(pager, limits, _))
    isOpen = true
    while (kind == Message.More) {
      val side = answer.int()
      kind = exchange(Message.Batch)(pager.write(side, _))
    }
    isDone = kind != Message.Batch
    if (isDone) {
      // A task may read many partitions, and Spark may hold each one's runner until the task ends.
      lease.close()
      answer.buffer = ByteBuffer.allocate(0)
    } else {
      ready = Batch.decode(answer.buffer, types)
      meters.foreach(_.record(ready.numRows.toLong, 0, 0, 0))
    }
  }

  private def exchange(kind: Int)(write: Bytes => Unit): Int = {
    var sent = 0L
    var start = 0L
    val answered = lease.exchange(kind, 0, Seq(call.code), answer) { out =>
      write(out)
      sent = out.size.toLong
      start = System.nanoTime()
    }
    meters.foreach(_.record(0, sent, answer.buffer.limit().toLong, System.nanoTime() - start))
    answered
  }
}
