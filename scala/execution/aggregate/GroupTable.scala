package org.apache.spark.sql.rust.execution.aggregate

import scala.collection.mutable.ArrayBuffer

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.{Encodable, FrameReader}
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, InputWriter, WorkerMetrics}
import org.apache.spark.sql.rust.protocol.{AggregateReply, AggregateRequest}
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * The JVM's side of a partial aggregate's hash table, which `worker/aggregate/table.rs` holds.
 *
 * It sends the input in batches, and returns the groups whenever the table is full and at the end.
 * Each batch that it returns is valid until the next is asked for.
 */
private[rust] final class GroupTable(
    grouping: GroupPlan,
    limits: BatchLimits,
    memory: Long,
    workerMetrics: WorkerMetrics,
    partition: Int) {

  private val lease = Lease.shared(TaskContext.get(), grouping.functions.head.binary)
  private val slot = lease.newSlot()
  private val replyReader = new FrameReader
  private val inputs = new InputWriter(grouping.sent, partition)
  private val builtIns =
    if (grouping.builtIns.isEmpty) None else Some(BuiltInBuffers(grouping, memory, partition))

  exchange(
    AggregateRequest.OpenGroups(grouping.spec(builtIns.fold(0)(_.initialBytes), memory, limits)))

  private def exchange(request: => AggregateRequest): AggregateReply = {
    val (sent, start) = (inputs.pendingBytes, System.nanoTime())
    val reply = lease.aggregate(slot, grouping.functions, replyReader)(request)
    workerMetrics.record(0, sent, replyReader.buffer.limit().toLong, System.nanoTime() - start)
    reply
  }

  def ofBatches(batches: Iterator[ColumnarBatch]): Iterator[ColumnarBatch] =
    batches.flatMap { batch =>
      var end = 0
      Iterator.continually(end).takeWhile(_ < batch.numRows).flatMap { start =>
        end = inputs.appendFrom(batch, start, limits.bytes)
        absorb(end - start, i => batch.getRow(start + i))
      }
    } ++ finish()

  def ofRows(rows: Iterator[InternalRow]): Iterator[ColumnarBatch] =
    Iterator.continually(rows).takeWhile(_.hasNext).flatMap(absorbNext) ++ finish()

  /** Sends the next batch of rows. They are kept if built-in aggregates need them afterwards. */
  private def absorbNext(rows: Iterator[InternalRow]): Iterator[ColumnarBatch] = {
    val held = ArrayBuffer.empty[InternalRow]
    var heldBytes = 0L
    var count = 0
    while (count < limits.rows && (count == 0 || heldBytes + inputs.pendingBytes < limits.bytes) &&
      rows.hasNext) {
      val row = rows.next()
      inputs.append(row)
      if (builtIns.isDefined) {
        held += row.copy()
        heldBytes += (row match {
          case unsafe: UnsafeRow => unsafe.getSizeInBytes
          case _ => 0
        })
      }
      count += 1
    }
    absorb(count, held)
  }

  /**
   * Has the worker aggregate the `count` appended rows, from the index `start`. If the table fills
   * first, this returns its groups and resumes, without sending the rows again.
   */
  private def absorb(
      count: Int,
      row: Int => InternalRow,
      start: Int = 0): Iterator[ColumnarBatch] = {
    val rows = if (start == 0) Some[Encodable](inputs.drainTo(count, _)) else None
    val absorbed = exchange(AggregateRequest.Absorb(rows)) match {
      case reply: AggregateReply.Absorbed => reply
      case other => throw Lease.unexpected(other)
    }
    val end = start + absorbed.rows
    builtIns.foreach { buffers =>
      var i = start
      while (i < end) {
        buffers.update(absorbed.groups(i - start), row(i))
        i += 1
      }
    }
    if (!absorbed.isFull && !builtIns.exists(_.isFull)) Iterator.empty
    else drain() ++ (if (end < count) absorb(count, row, end) else Iterator.empty)
  }

  /**
   * Drains the table and frees it now, since after `coalesce` the task goes on to other partitions,
   * each with a table of its own.
   */
  private def finish(): Iterator[ColumnarBatch] = drain() ++ {
    lease.closeSlot(slot)
    Iterator.empty
  }

  private def drain(): Iterator[ColumnarBatch] = {
    def nextBatch() = exchange(AggregateRequest.Drain) match {
      case AggregateReply.Drained(groups) => groups.map(Batch.decode(_, grouping.received))
      case other => throw Lease.unexpected(other)
    }
    Iterator.continually(nextBatch()).takeWhile(_.isDefined).map(_.get).map { received =>
      val count = received.numRows
      val columns =
        Array.tabulate(received.numCols)(received.column) ++ builtIns.toSeq.flatMap(_.drain(count))
      workerMetrics.record(count.toLong, 0, 0, 0)
      new ColumnarBatch(grouping.outputIndexes.map(columns), count)
    }
  }
}
