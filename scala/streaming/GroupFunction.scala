package org.apache.spark.sql.rust.streaming

import scala.util.Try

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{CallRunner, FlowInput}
import org.apache.spark.sql.rust.protocol.{
  BatchTimes,
  GroupStateCall,
  GroupStateChange,
  GroupStateEffects
}
import org.apache.spark.sql.streaming.GroupState

/** Adapts a Rust `StatefulFunction` to Spark's `flatMapGroupsWithState`. Each task has a copy. */
private[rust] final class GroupFunction(
    call: StatefulCall,
    input: FlowInput,
    limits: BatchLimits,
    isByEventTime: Boolean)
    extends ((InternalRow, Iterator[InternalRow], GroupState[Array[Byte]]) => Iterator[InternalRow])
    with Serializable {

  @transient private lazy val runner =
    new CallRunner(call.function, Seq(input), call.output, limits)

  /** The watermark, or -1. It is read only once, since Spark throws if there is none. */
  private var watermark: Option[Long] = None

  override def apply(
      key: InternalRow,
      rows: Iterator[InternalRow],
      state: GroupState[Array[Byte]]): Iterator[InternalRow] = {
    if (watermark.isEmpty) watermark = Some(Try(state.getCurrentWatermarkMs()).getOrElse(-1L))
    val times = BatchTimes(state.getCurrentProcessingTimeMs(), watermark.get)
    runner.call(key, rows, GroupStateCall(times, state.hasTimedOut, state.getOption)) { in =>
      val effects = GroupStateEffects.read(in)
      val timeout = effects.timeout
      effects.change match {
        case GroupStateChange.Updated(value) => state.update(value)
        case GroupStateChange.Removed => state.remove()
        case GroupStateChange.Kept =>
      }
      if (timeout > 0) {
        if (isByEventTime) state.setTimeoutTimestamp(timeout) else state.setTimeoutDuration(timeout)
      }
      None
    }
  }

  override def toString(): String = call.function.toString
}
