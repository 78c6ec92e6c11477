package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{Column, DataFrame, Dataset}
import org.apache.spark.sql.catalyst.expressions.CreateStruct
import org.apache.spark.sql.execution.SQLExecution
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowPlans, FlowScope, FlowSide}
import org.apache.spark.sql.rust.execution.rules.Extensions
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.DataType

/**
 * Plans Rust functions over partitions and groups. Columns are identified by position, since names
 * may repeat.
 */
object Flows {

  /** See [[FlowCall]]. */
  def call(code: RustFunction, resultJson: String, mode: Int): FlowCall =
    FlowCall(code, DataType.fromJson(resultJson), mode)

  /** See [[FlowSide]]. */
  def side(frame: Dataset[_], keys: Seq[Int], values: Seq[Int]): FlowSide =
    new FlowSide(frame, keys, values)

  def column(frame: Dataset[_], position: Int): Column =
    Shim.column(FlowSide.columnsAt(frame, Seq(position)).head)

  def struct(frame: Dataset[_], positions: Seq[Int]): Column =
    Shim.column(CreateStruct(FlowSide.columnsAt(frame, positions)))

  def partitions(call: FlowCall, sides: Seq[FlowSide], schemaJson: String): DataFrame =
    frame(call, FlowScope.Partitions, sides, schemaJson)

  def groups(call: FlowCall, sides: Seq[FlowSide], schemaJson: String): DataFrame =
    frame(call, FlowScope.Groups, sides, schemaJson)

  def partialGroups(call: FlowCall, sides: Seq[FlowSide], schemaJson: String): DataFrame =
    frame(call, FlowScope.PartialGroups, sides, schemaJson)

  def nullable(schemaJson: String): String = DataType.fromJson(schemaJson).asNullable.json

  /** Computes every row for its side effects, and discards it. */
  def run(frame: Dataset[_], action: String): Unit = {
    val query = frame.queryExecution
    SQLExecution.withNewExecutionId(query, Some(action)) {
      query.executedPlan.execute().foreach(_ => ())
    }
  }

  private def frame(call: FlowCall, scope: FlowScope, sides: Seq[FlowSide], schemaJson: String) = {
    Extensions.install(sides.head.frame.sparkSession)
    FlowPlans.frame(call, scope, sides, schemaJson)
  }
}
