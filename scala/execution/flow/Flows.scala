package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.{Column, DataFrame, Dataset}
import org.apache.spark.sql.catalyst.expressions.{Attribute, CreateStruct, RowOrdering}
import org.apache.spark.sql.catalyst.plans.logical.Project
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.catalyst.util.CharVarcharUtils
import org.apache.spark.sql.execution.SQLExecution
import org.apache.spark.sql.rust.Shim
import org.apache.spark.sql.rust.execution.rules.Extensions
import org.apache.spark.sql.types.{DataType, StructType}

/** A frame, with the places of the columns that are a function's keys and its rows. */
final class FlowSide(val frame: Dataset[_], val keys: Seq[Int], val values: Seq[Int]) {
  private val (keyColumns, valueColumns) = (Flows.pick(frame, keys), Flows.pick(frame, values))

  /** In the frame's order, since a projection that reorders a scan's columns ends in rows. */
  private val sent = Flows.pick(frame, (keys ++ values).sorted).distinct

  private[execution] val plan = Project(sent, frame.queryExecution.commandExecuted)
  private[execution] val input = FlowInput(
    keyColumns.map(sent.indexOf(_)),
    DataTypeUtils.fromAttributes(keyColumns),
    valueColumns.map(sent.indexOf(_)),
    DataTypeUtils.fromAttributes(valueColumns))
}

/** Builds the plans of functions over partitions and groups. Columns are named by their place. */
object Flows {
  private[execution] def pick(frame: Dataset[_], places: Seq[Int]): Seq[Attribute] =
    places.map(frame.queryExecution.commandExecuted.output).toVector

  def column(frame: Dataset[_], place: Int): Column = Shim.column(pick(frame, Seq(place)).head)

  def struct(frame: Dataset[_], places: Seq[Int]): Column =
    Shim.column(CreateStruct(pick(frame, places)))

  def partitions(call: FlowCall, sides: Seq[FlowSide], schemaJson: String): DataFrame =
    frame(call, FlowScope.Partitions, sides, schemaJson)

  def groups(call: FlowCall, sides: Seq[FlowSide], schemaJson: String): DataFrame =
    frame(call, FlowScope.Groups, sides, schemaJson)

  def partialGroups(call: FlowCall, sides: Seq[FlowSide], schemaJson: String): DataFrame =
    frame(call, FlowScope.PartialGroups, sides, schemaJson)

  def nullable(schemaJson: String): String = DataType.fromJson(schemaJson).asNullable.json

  /** Computes every row, for what that does, and keeps none. */
  def run(frame: Dataset[_], action: String): Unit = {
    val query = frame.queryExecution
    SQLExecution.withNewExecutionId(query, Some(action)) {
      query.executedPlan.execute().foreach(_ => ())
    }
  }

  private def frame(call: FlowCall, scope: FlowScope, sides: Seq[FlowSide], schemaJson: String) = {
    val inputs = sides.map(_.input).toVector
    checkKeys(inputs.head.keySchema, inputs.last.keySchema, "a cogroup")
    val schema = CharVarcharUtils.failIfHasCharVarchar(DataType.fromJson(schemaJson))
    val output = DataTypeUtils.toAttributes(schema.asInstanceOf[StructType])
    val session = Extensions.install(sides.head.frame.sparkSession)
    val children = sides.toVector.map { side =>
      if (scope == FlowScope.Partitions) side.plan else RustPack.over(side.input.keys, side.plan)
    }
    Shim.ofRows(session, RustFlow(call, scope, inputs, output, children))
  }

  private[rust] def checkKeys(keys: StructType): Unit = checkKeys(keys, keys, "")

  /** Equal values of different types have different hashes, and would never meet. */
  private[rust] def checkKeys(left: StructType, right: StructType, pair: String): Unit = {
    def types(keys: StructType) = keys.map(_.dataType.catalogString).mkString("(", ", ", ")")
    def refuse(problem: String) = throw new IllegalArgumentException(problem)
    if (!RowOrdering.isOrderable(left)) {
      refuse(s"keys of ${types(left)} can't be sorted; group by columns of other types")
    }
    val isAlike = left.length == right.length && left.zip(right).forall { case (a, b) =>
      DataType.equalsIgnoreCaseAndNullability(a.dataType, b.dataType)
    }
    if (!isAlike) {
      refuse(
        s"$pair has the keys ${types(left)} and ${types(right)}; cast them to one type, but build " +
          "a struct again with `struct` to put its fields in another order")
    }
  }
}
