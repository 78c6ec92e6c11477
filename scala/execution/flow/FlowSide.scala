package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.Dataset
import org.apache.spark.sql.catalyst.expressions.Attribute
import org.apache.spark.sql.catalyst.plans.logical.Project
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.types.StructType

/**
 * The positions, in a child's output, of the key columns and the value columns that a function
 * takes.
 */
final case class FlowInput(
    keys: Seq[Int],
    keySchema: StructType,
    values: Seq[Int],
    valueSchema: StructType)

/**
 * One input of a function: a frame, with the positions of its key columns and its value columns.
 */
final class FlowSide(val frame: Dataset[_], val keys: Seq[Int], val values: Seq[Int]) {
  private val (keyColumns, valueColumns) =
    (FlowSide.columnsAt(frame, keys), FlowSide.columnsAt(frame, values))

  /**
   * The columns to send, in the frame's order, since a projection that reorders a scan's columns
   * makes it row-based.
   */
  private val sent = FlowSide.columnsAt(frame, (keys ++ values).sorted).distinct

  private[execution] val plan = Project(sent, frame.queryExecution.commandExecuted)
  private[execution] val input = FlowInput(
    keyColumns.map(sent.indexOf(_)),
    DataTypeUtils.fromAttributes(keyColumns),
    valueColumns.map(sent.indexOf(_)),
    DataTypeUtils.fromAttributes(valueColumns))
}

private[rust] object FlowSide {
  def columnsAt(frame: Dataset[_], positions: Seq[Int]): Seq[Attribute] =
    positions.map(frame.queryExecution.commandExecuted.output).toVector
}
