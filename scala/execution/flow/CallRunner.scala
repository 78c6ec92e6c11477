package org.apache.spark.sql.rust.execution.flow

import scala.jdk.CollectionConverters._

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.JoinedRow
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.{Bytes, FrameReader}
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.worker.{Lease, Message}
import org.apache.spark.sql.types.StructType

/** Gives one call's key, and its rows on one of the sides. */
private[rust] final class CallPager(inputs: Seq[FlowInput], limits: BatchLimits)
    extends InputPager(inputs.head.keySchema, inputs.map(_.valueSchema), limits) {

  val parts: Seq[PageSection] =
    inputs.map(in => new PageSection(in.valueSchema, in.values.toArray, limits))

  var key: InternalRow = InternalRow.empty
  var side = 0
  var rows: Iterator[InternalRow] = Iterator.empty

  override def write(wanted: Int, out: Bytes): Unit = {
    val filled = parts(side)
    while (filled.hasRoom && rows.hasNext) filled.append(rows.next())
    if (wanted < 0) groups.append(new JoinedRow(key, InternalRow.fromSeq(parts.map(_.rows))))
    groups.drainTo(isOpen = false, out)
    parts.foreach(part => part.drainTo((part eq filled) && rows.hasNext, out))
  }
}

/**
 * Calls a Rust function again and again in one task, with a worker of its own. `flow/calls.rs` is
 * the other end.
 */
private[rust] final class CallRunner(
    function: FlowCall,
    inputs: Seq[FlowInput],
    output: StructType,
    limits: BatchLimits) {

  private val task = TaskContext.get()
  private val lease = Lease.exclusive(task, function.code.binary)
  private val pager = new CallPager(inputs, limits)
  private val answer = new FrameReader
  private val running = Seq(function.code)
  private val types = output.map(_.dataType)
  private lazy val toUnsafe = Batch.unsafeProjection(types)

  /** True until a call has returned, and so for good once one has failed. */
  private var isInCall = false

  exchange(Message.OpenFlow)(function.write(pager, limits, _))

  /** Whether the worker is waiting for a call. */
  def isReady: Boolean = !isInCall && !task.isCompleted()

  /** Holds a row of the first side for the next call, and says whether there is room for more. */
  def hold(row: InternalRow): Boolean = {
    pager.parts.head.append(row)
    pager.parts.head.hasRoom
  }

  /**
   * Runs a call as far as its first batch of output, which for most is its return. Each row of the
   * result is overwritten by the next.
   *
   * @param detail
   *   writes what only this kind of function can read
   * @param heed
   *   reads the function's notes, and writes the reply to any question among them
   */
  def call(key: InternalRow, rows: Iterator[InternalRow], side: Int = 0)(detail: Bytes => Unit)(
      heed: (FrameReader, Bytes) => Unit): Iterator[InternalRow] = {
    if (isInCall) throw new IllegalStateException(s"`$function` is still in its last call")
    isInCall = true
    pager.key = key
    pager.rows = rows
    pager.side = side

    def outputOf(first: Int): Iterator[InternalRow] = {
      var kind = first
      while (kind == Message.More || kind == Message.Ask) {
        kind =
          if (kind == Message.Ask) exchange(Message.More)(heed(answer, _))
          else exchange(Message.Batch)(pager.write(side, _))
      }
      val batch = readBatch()
      if (kind == Message.Return) {
        heed(answer, new Bytes(0))
        isInCall = false
      }
      batch
    }

    var batch = outputOf(exchange(Message.Call) { out =>
      pager.write(-1, out)
      detail(out)
    })
    new Iterator[InternalRow] {
      private var hasReturned = !isInCall

      override def hasNext: Boolean = batch.hasNext || !hasReturned && {
        batch = outputOf(exchange(Message.More)(_ => ()))
        hasReturned = !isInCall
        hasNext
      }

      override def next(): InternalRow =
        if (hasNext) toUnsafe(batch.next()) else throw new NoSuchElementException
    }
  }

  /** Makes a call with which the function ends, and gives the worker back. */
  def finish(detail: Bytes => Unit): Unit = {
    isInCall = true
    pager.rows = Iterator.empty
    exchange(Message.Call) { out =>
      pager.write(pager.side, out)
      detail(out)
    }
    lease.close()
  }

  /** A batch with no rows has no columns either. */
  private def readBatch(): Iterator[InternalRow] = {
    val isEmpty = answer.buffer.getInt(answer.buffer.position()) == 0
    Batch.decode(answer.buffer, if (isEmpty) Nil else types).rowIterator.asScala
  }

  private def exchange(kind: Int)(write: Bytes => Unit): Int =
    lease.exchange(kind, 0, running, answer)(write)
}
