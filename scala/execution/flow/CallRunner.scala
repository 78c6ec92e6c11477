package org.apache.spark.sql.rust.execution.flow

import java.nio.ByteBuffer

import scala.annotation.tailrec
import scala.jdk.CollectionConverters._

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.JoinedRow
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.{Encodable, FrameReader}
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.{
  ExecutorMessage,
  InputPage,
  PageSide,
  StatePage,
  WorkerMessage
}
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.types.StructType

/** Supplies the input of one call at a time: its key, and its rows on one of the sides. */
private[rust] final class CallPager(inputs: Seq[FlowInput], limits: BatchLimits)
    extends InputPager(inputs.head.keySchema, inputs.map(_.valueSchema), limits) {

  val sections: Seq[PageSection] =
    inputs.map(in => new PageSection(in.valueSchema, in.values.toArray, limits))

  var key: InternalRow = InternalRow.empty
  var side = 0
  var rows: Iterator[InternalRow] = Iterator.empty

  override def nextPage(wanted: Option[Int]): InputPage = {
    val filled = sections(side)
    while (filled.hasRoom && rows.hasNext) filled.append(rows.next())
    if (wanted.isEmpty) groups.append(new JoinedRow(key, InternalRow.fromSeq(sections.map(_.rows))))
    InputPage(
      groups,
      sections.map(section => PageSide.Rows(section, (section eq filled) && rows.hasNext)))
  }
}

/**
 * Calls a Rust function repeatedly in one task, with a worker of its own. It serves the stateful
 * functions and sinks for which Spark runs the loop. `flow/calls.rs` is the worker's side.
 */
private[rust] final class CallRunner(
    function: FlowCall,
    inputs: Seq[FlowInput],
    output: StructType,
    limits: BatchLimits) {

  private val task = TaskContext.get()
  private val lease = Lease.exclusive(task, function.code.binary)
  private val pager = new CallPager(inputs, limits)
  private val replyReader = new FrameReader
  private val running = Seq(function.code)
  private val types = output.map(_.dataType)
  private lazy val toUnsafe = Batch.unsafeProjection(types)

  /** True until a call has returned, and so permanently once one has failed. */
  private var isInCall = false

  exchange(ExecutorMessage.OpenFlow(function.spec(pager, limits)))

  /** Whether the worker is waiting for a call. */
  def isReady: Boolean = !isInCall && !task.isCompleted()

  /**
   * Buffers a row of the first side for the next call, and returns whether there is room for more.
   */
  def hold(row: InternalRow): Boolean = {
    pager.sections.head.append(row)
    pager.sections.head.hasRoom
  }

  /**
   * Runs a call up to its first batch of output, which for most calls is all of it. The result
   * reuses one row object.
   *
   * @param arguments
   *   the part of the request that depends on the kind of function
   * @param applyEffects
   *   carries out what the function asks of the JVM, such as state updates, and returns any state
   *   that it asked to read
   */
  def call(key: InternalRow, rows: Iterator[InternalRow], arguments: Encodable, side: Int = 0)(
      applyEffects: FrameReader => Option[StatePage]): Iterator[InternalRow] = {
    if (isInCall) throw new IllegalStateException(s"`$function` is still in its last call")
    isInCall = true
    pager.key = key
    pager.rows = rows
    pager.side = side

    @tailrec def outputOf(reply: WorkerMessage): Iterator[InternalRow] = reply match {
      case WorkerMessage.NeedRows(wanted) =>
        outputOf(exchange(ExecutorMessage.Input(pager.nextPage(Some(wanted)))))
      case WorkerMessage.NeedState(requests) =>
        outputOf(exchange(ExecutorMessage.State(applyEffects(FrameReader.of(requests)))))
      case WorkerMessage.Output(batch) => rowsOf(batch)
      case WorkerMessage.Returned(batch, effects) =>
        applyEffects(FrameReader.of(effects))
        isInCall = false
        batch.fold[Iterator[InternalRow]](Iterator.empty)(rowsOf)
      case other => throw Lease.unexpected(other)
    }

    var batch = outputOf(exchange(ExecutorMessage.Call(pager.nextPage(None), arguments)))
    new Iterator[InternalRow] {
      private var hasReturned = !isInCall

      override def hasNext: Boolean = batch.hasNext || !hasReturned && {
        batch = outputOf(exchange(ExecutorMessage.Resume))
        hasReturned = !isInCall
        hasNext
      }

      override def next(): InternalRow =
        if (hasNext) toUnsafe(batch.next()) else throw new NoSuchElementException
    }
  }

  /** Makes the last call, which ends the function, and releases the worker. */
  def finish(arguments: Encodable): Unit = {
    isInCall = true
    pager.rows = Iterator.empty
    exchange(ExecutorMessage.Call(pager.nextPage(Some(pager.side)), arguments))
    lease.close()
  }

  private def rowsOf(batch: ByteBuffer): Iterator[InternalRow] =
    Batch.decode(batch, types).rowIterator.asScala

  private def exchange(message: => ExecutorMessage): WorkerMessage =
    lease.exchange(running, replyReader)(message)
}
