package org.apache.spark.sql.rust.execution.flow

import java.nio.ByteBuffer

import scala.annotation.tailrec

import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.FrameReader
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.protocol.{ExecutorMessage, WorkerMessage}
import org.apache.spark.sql.rust.worker.{Lease, RustFunctionException}
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Runs a [[FlowCall]]. The worker answers each message with a batch, a request for input, or the
 * end. A batch is valid until the next is asked for.
 *
 * The function stays active in the worker between batches, so the lease can't be shared. If the
 * output is abandoned, the function ends with the task or with the operator's next partition.
 */
private[rust] final class FlowRunner(
    call: FlowCall,
    pager: InputPager,
    output: StructType,
    limits: BatchLimits,
    metrics: Option[WorkerMetrics],
    newLease: => Lease)
    extends Iterator[ColumnarBatch] {

  private lazy val lease = newLease
  private val replyReader = new FrameReader
  private val types = output.map(_.dataType)
  private var isOpen = false
  private var isDone = false
  private var ready: ColumnarBatch = _

  override def hasNext: Boolean = {
    if (ready == null && !isDone) {
      try advance()
      catch { case error: RustFunctionException => throw pager.failure.getOrElse(error) }
      // The function may have caught the unwinding, but it has still missed some of its input.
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
    val reply = exchange {
      if (isOpen) ExecutorMessage.Resume else ExecutorMessage.OpenFlow(call.spec(pager, limits))
    }
    isOpen = true
    feedUntilOutput(reply)
  }

  @tailrec private def feedUntilOutput(reply: WorkerMessage): Unit = reply match {
    case WorkerMessage.NeedGroups => feedUntilOutput(sendPage(None))
    case WorkerMessage.NeedRows(side) => feedUntilOutput(sendPage(Some(side)))
    case WorkerMessage.Output(batch) =>
      ready = Batch.decode(batch, types)
      metrics.foreach(_.record(ready.numRows.toLong, 0, 0, 0))
    case _ =>
      isDone = true
      // A task may read many partitions, and Spark may hold each one's runner until the task ends.
      lease.close()
      replyReader.buffer = ByteBuffer.allocate(0)
  }

  private def sendPage(side: Option[Int]) = exchange(ExecutorMessage.Input(pager.nextPage(side)))

  private def exchange(message: => ExecutorMessage): WorkerMessage = {
    val reply = lease.exchange(Seq(call.code), replyReader)(message)
    val received = replyReader.buffer.limit().toLong
    metrics.foreach(_.record(0, lease.lastSentBytes, received, lease.nanosSinceSent))
    reply
  }
}
