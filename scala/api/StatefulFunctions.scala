package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{DataFrame, Encoders}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.streaming.InternalOutputModes
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowPlans, FlowSide}
import org.apache.spark.sql.rust.streaming.{
  GroupFunction,
  RawRows,
  StateVariable,
  StatefulCall,
  StatefulInput
}
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.streaming.{GroupState, GroupStateTimeout}
import org.apache.spark.sql.types._

/** Plans Rust's stateful functions as Spark's own stateful operators. */
object StatefulFunctions {

  /** See [[StatefulCall]]. */
  def call(
      code: RustFunction,
      resultJson: String,
      mode: Int,
      request: Array[Byte],
      schemaJson: String): StatefulCall =
    StatefulCall(
      FlowCall(code, DataType.fromJson(resultJson), mode, request),
      DataType.fromJson(schemaJson).asInstanceOf[StructType])

  /** See [[StateVariable]]. */
  def variable(name: String, kind: String, ttlMillis: Long): StateVariable =
    StateVariable(name, kind, ttlMillis)

  /**
   * Plans `flatMapGroupsWithState`, or without a `mode`, `mapGroupsWithState`, where each call
   * returns one row.
   */
  def plan(
      call: StatefulCall,
      side: FlowSide,
      mode: Option[String],
      timeout: GroupStateTimeout): DataFrame = {
    val from = new StatefulInput(side, exposesEventTime = true, isForProcessor = false)
    FlowPlans.checkKeys(from.input.keySchema)
    val isByEventTime = timeout == GroupStateTimeout.EventTimeTimeout()
    val function = new GroupFunction(call.over(side), from.input, from.limits, isByEventTime)
    val results = RawRows.encoder(call.output)
    val planned = mode.map(InternalOutputModes(_)) match {
      case Some(outputMode) =>
        from.groups.flatMapGroupsWithState(outputMode, timeout)(function)(Encoders.BINARY, results)
      case None =>
        // The new state arrives when the call returns, which may be after its row, so all output is
        // read first.
        val one = (key: InternalRow, rows: Iterator[InternalRow], state: GroupState[Array[Byte]]) =>
          function(key, rows, state).map(_.copy()).toVector.head
        from.groups.mapGroupsWithState(timeout)(one)(Encoders.BINARY, results)
    }
    planned.toDF()
  }
}
