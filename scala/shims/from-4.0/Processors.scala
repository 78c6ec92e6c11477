package org.apache.spark.sql.rust.api

import org.apache.spark.sql.DataFrame
import org.apache.spark.sql.catalyst.plans.logical.{
  EventTimeWatermark,
  LogicalPlan,
  TransformWithState
}
import org.apache.spark.sql.catalyst.streaming.InternalOutputModes
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.FrameReader
import org.apache.spark.sql.rust.execution.flow.{FlowPlans, FlowSide}
import org.apache.spark.sql.rust.protocol.ProcessorClock
import org.apache.spark.sql.rust.streaming.{
  Processor,
  RawRows,
  StateVariable,
  StatefulCall,
  StatefulInput
}
import org.apache.spark.sql.streaming._

/** Plans a Rust `StatefulProcessor` as Spark's `transformWithState`. */
object Processors {
  def plan(
      call: StatefulCall,
      side: FlowSide,
      initial: Option[FlowSide],
      variables: Seq[StateVariable],
      modeName: String,
      timeColumn: Option[String]): DataFrame = {
    val isStreaming = side.frame.isStreaming
    val time = ProcessorClock.read(FrameReader.of(call.function.request)) match {
      case ProcessorClock.NoTimers => TimeMode.None()
      case ProcessorClock.ProcessingTime => TimeMode.ProcessingTime()
      case ProcessorClock.EventTime => TimeMode.EventTime()
    }
    val isByEventTime = time == TimeMode.EventTime()
    if (isStreaming) checkStore(side.frame.sparkSession.sessionState.conf)
    if (isStreaming && isByEventTime && !hasWatermark(side.frame.queryExecution.analyzed)) {
      throw new IllegalArgumentException(
        "event time needs a watermark, or no timer would ever fire; call `with_watermark` on the " +
          "stream before it is grouped, or use another `TimeMode`")
    }
    val from = new StatefulInput(side, exposesEventTime = isByEventTime, isForProcessor = true)
    val start = initial.map(new StatefulInput(_, exposesEventTime = false, isForProcessor = true))
    val inputs = (from +: start.toSeq).map(_.input)
    FlowPlans.checkKeys(
      inputs.head.keySchema,
      inputs.last.keySchema,
      "an input with its initial state")

    val processor =
      new Processor(call.over(side), inputs, from.limits, variables.toVector, time, isStreaming)
    val (mode, results) = (InternalOutputModes(modeName), RawRows.encoder(call.output))
    val clock = if (isByEventTime && !isStreaming) TimeMode.ProcessingTime() else time
    val planned = (start, timeColumn.filter(_ => isStreaming)) match {
      case (None, None) => from.groups.transformWithState(processor, clock, mode)(results)
      case (None, Some(column)) => from.groups.transformWithState(processor, column, mode)(results)
      case (Some(rows), None) =>
        from.groups.transformWithState(processor, clock, mode, rows.groups)(results, rows.encoder)
      case (Some(rows), Some(column)) =>
        from.groups.transformWithState(processor, column, mode, rows.groups)(results, rows.encoder)
    }
    planned.toDF()
  }

  /**
   * Whether a watermark reaches the plan's output. A processor in processing-time mode passes none
   * on.
   */
  private def hasWatermark(plan: LogicalPlan): Boolean = plan match {
    case _: EventTimeWatermark => true
    case earlier: TransformWithState if earlier.timeMode == TimeMode.ProcessingTime() => false
    case _ => plan.children.exists(hasWatermark)
  }

  /**
   * Refuses the default state store. Spark does so only after the checkpoint has recorded that
   * store permanently.
   */
  private def checkStore(conf: SQLConf): Unit =
    if (conf.stateStoreProviderClass.endsWith(".HDFSBackedStateStoreProvider")) {
      throw new IllegalArgumentException(
        s"`transform_with_state` needs RocksDB; first set ${SQLConf.STATE_STORE_PROVIDER_CLASS.key} " +
          "to org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider")
    }
}
