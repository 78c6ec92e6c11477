package org.apache.spark.sql.rust.streaming

import java.util.UUID

import scala.util.Try

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{UnsafeProjection, UnsafeRow}
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{CallRunner, FlowInput}
import org.apache.spark.sql.rust.protocol.{BatchTimes, ProcessorCall, ProcessorEvent}
import org.apache.spark.sql.streaming._

/**
 * Adapts a Rust `StatefulProcessor` to Spark's `transformWithState`. Each task has a copy. The app
 * has declared the state variables beforehand, so neither the driver nor a task without keys needs
 * a worker.
 *
 * In a batch query Spark has no event time. There, event-time timers are stored as processing-time
 * timers in the far past, so that all of them fire, in order, after the last row.
 */
private[rust] final class Processor(
    call: StatefulCall,
    inputs: Seq[FlowInput],
    limits: BatchLimits,
    val variables: Seq[StateVariable],
    time: TimeMode,
    isStreaming: Boolean)
    extends StatefulProcessorWithInitialState[InternalRow, InternalRow, InternalRow, InternalRow] {
  import Processor._

  private val id = UUID.randomUUID()
  private val isByEventTime = time == TimeMode.EventTime()
  private val firesAllTimers = isByEventTime && !isStreaming
  private val timerOffset = if (firesAllTimers) BatchTimerOffset else 0L

  @transient private var requests: StateRequests = _
  @transient private var timers: TimerStore = _
  @transient private var runner: CallRunner = _
  @transient private var watermark: Option[Long] = _
  @transient private var currentKey: InternalRow = _
  @transient private lazy val toUnsafe = UnsafeProjection.create(inputs.head.keySchema)
  @transient private lazy val checkedGroups = new CheckedGroups(id, getHandle.getQueryInfo())

  private def keyBytes(): UnsafeRow = toUnsafe(currentKey)

  override def init(outputMode: OutputMode, timeMode: TimeMode): Unit = {
    timers = new TimerStore(getHandle, timerOffset, () => keyBytes())
    requests = new StateRequests(getHandle, timers, variables, limits)
    watermark = None
  }

  override def handleInputRows(
      key: InternalRow,
      rows: Iterator[InternalRow],
      times: TimerValues): Iterator[InternalRow] = run(ProcessorEvent.InputRows, key, rows, times)

  override def handleExpiredTimer(
      key: InternalRow,
      times: TimerValues,
      timer: ExpiredTimerInfo): Iterator[InternalRow] = {
    val expiry = timer.getExpiryTimeInMs() + timerOffset
    currentKey = key
    if (firesAllTimers) watermark = Some(expiry)
    if (timers.isCancelled(expiry)) Iterator.empty
    else run(ProcessorEvent.ExpiredTimer(expiry), key, Iterator.empty, times)
  }

  override def handleInitialState(key: InternalRow, row: InternalRow, times: TimerValues): Unit =
    run(ProcessorEvent.InitialState, key, Iterator.single(row), times)

  /** Spark may call this twice, and after a failure. */
  override def close(): Unit = {
    val open = Option(runner).filter(_.isReady)
    runner = null
    open.foreach(_.finish(ProcessorCall.Close))
  }

  private def run(
      event: ProcessorEvent,
      key: InternalRow,
      rows: Iterator[InternalRow],
      times: TimerValues): Iterator[InternalRow] = {
    if (runner == null) runner = new CallRunner(call.function, inputs, call.output, limits)
    if (watermark.isEmpty) watermark = Some(Try(times.getCurrentWatermarkInMs()).getOrElse(-1L))
    val now = times.getCurrentProcessingTimeInMs()
    val dueBy =
      if (firesAllTimers) Some(Long.MaxValue) else if (isByEventTime) watermark else Some(now)
    currentKey = key
    requests.forgetCursors()
    timers.startCall(dueBy.filter(_ => event.isInstanceOf[ProcessorEvent.ExpiredTimer]))
    val hasUncheckedMaps = isStreaming && requests.hasMaps &&
      checkedGroups.needsCheck(keyBytes()) && requests.hasMapEntries
    val arguments = ProcessorCall.Handle(event, BatchTimes(now, watermark.get), hasUncheckedMaps)
    val side = if (event == ProcessorEvent.InitialState) 1 else 0
    runner.call(key, rows, arguments, side)(requests.answer)
  }

  override def toString: String = call.function.toString
}

private object Processor {

  /** The offset that moves a timer into the far past: about two million years, in milliseconds. */
  private val BatchTimerOffset = 1L << 56
}
