package org.apache.spark.sql.rust.streaming

import org.apache.hadoop.fs.FSDataInputStream

import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.execution.streaming.state.SchemaHelper.SchemaReader
import org.apache.spark.sql.types.StructType

/** Reads stateful operators and their checkpoints. This Spark has no `transformWithState`. */
private[streaming] object StateShim {
  val processorKeys: PartialFunction[LogicalPlan, Seq[Expression]] = PartialFunction.empty
  val processorVariables: PartialFunction[LogicalPlan, Seq[StateVariable]] = PartialFunction.empty

  def readKeySchema(in: FSDataInputStream): Option[StructType] =
    Some(SchemaReader.createSchemaReader(in.readUTF()).read(in)._1)
}
