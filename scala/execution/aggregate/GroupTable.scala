package org.apache.spark.sql.rust.execution.aggregate

import java.nio.ByteBuffer

import scala.collection.mutable.ArrayBuffer

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.arrow.{Batch, BatchWriter}
import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, InputWriter, WorkerMetrics}
import org.apache.spark.sql.rust.protocol.{AggregateReply, AggregateRequest}
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.vectorized.{ColumnarBatch, ColumnVector}
import org.apache.spark.unsafe.Platform

/** A task's groups, which `worker/aggregate/table.rs` holds. Each batch given out lasts until the next. */
private[rust] final class GroupTable(
    grouping: GroupPlan,
    limits: BatchLimits,
    memory: Long,
    meters: WorkerMetrics,
    partition: Int) {

  private val lease = Lease.shared(TaskContext.get(), grouping.functions.head.binary)
  private val slot = lease.newSlot()
  private val answer = new FrameReader
  private val inputs = new InputWriter(grouping.sent, partition)
  private val builtIns =
    if (grouping.updates.isEmpty) None else Some(new BuiltInBuffers(grouping, partition))

  exchange(
    AggregateRequest.OpenGroups(grouping.spec(builtIns.fold(0)(_.bytesEach), memory, limits)))

  private def exchange(request: => AggregateRequest): AggregateReply = {
    val (sent, start) = (inputs.pendingBytes, System.nanoTime())
    val reply = lease.aggregate(slot, grouping.functions, answer)(request)
    meters.record(0, sent, answer.buffer.limit().toLong, System.nanoTime() - start)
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

  /** Built-in aggregates need the rows again, once their groups are known. */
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

  /** Sends the rows that were appended. Gives the table's groups each time that it fills. */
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
    if (!absorbed.isFull) Iterator.empty
    else drain() ++ (if (end < count) absorb(count, row, end) else Iterator.empty)
  }

  /** After `coalesce`, the task goes on to other partitions, each with a table of its own. */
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
        Array.tabulate(received.numCols)(received.column) ++ builtIns.toSeq.flatMap(_.take(count))
      meters.record(count.toLong, 0, 0, 0)
      new ColumnarBatch(grouping.outputPlaces.map(columns), count)
    }
  }
}

/** The buffers of Spark's own aggregates, as rows of one size in the order of the worker's groups. */
private[rust] final class BuiltInBuffers(grouping: GroupPlan, partition: Int) {
  private val types = grouping.bufferTypes
  private val zero = Batch.unsafeProjection(types)(new GenericInternalRow(types.length)).copy()
  private val buffer = new UnsafeRow(types.length)
  private val joined = new JoinedRow
  private val step = MutableProjection.create(grouping.updates).target(buffer)
  private val writer = new BatchWriter(types)
  private val encoded = new Bytes
  private val store = new Bytes

  /** How many of the groups in `store` have been given out. */
  private var taken = 0

  MutableProjection.create(grouping.initialValues).target(zero)(InternalRow.empty)
  step.initialize(partition)

  val bytesEach: Int = zero.getSizeInBytes

  private def pointAt(group: Int): UnsafeRow = {
    buffer.pointTo(store.array, Platform.BYTE_ARRAY_OFFSET + group.toLong * bytesEach, bytesEach)
    buffer
  }

  /** A new group has the next number. */
  def update(group: Int, row: InternalRow): Unit = {
    if (group * bytesEach == store.size)
      store.copy(zero.getBaseObject, zero.getBaseOffset, bytesEach.toLong)
    step(joined(pointAt(group), row))
  }

  /** Gives the next groups' buffers. After the last, the numbers start again. */
  def take(count: Int): Seq[ColumnVector] = {
    (taken until taken + count).foreach(group => writer.append(pointAt(group)))
    taken += count
    if (taken * bytesEach == store.size) {
      store.size = 0
      taken = 0
    }
    encoded.size = 0
    writer.drainTo(count, encoded)
    val batch = Batch.decode(ByteBuffer.wrap(encoded.array, 0, encoded.size), types)
    types.indices.map(batch.column)
  }
}
