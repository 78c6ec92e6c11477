package org.apache.spark.sql.rust.streaming

import org.apache.hadoop.fs.FSDataInputStream

import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.catalyst.plans.logical.{LogicalPlan, TransformWithState}
import org.apache.spark.sql.execution.streaming.state.SchemaHelper.SchemaReader
import org.apache.spark.sql.types.StructType

/** Reads `transformWithState` operators and their checkpoints. */
private[streaming] object StateShim {
  val processorKeys: PartialFunction[LogicalPlan, Seq[Expression]] = {
    case node: TransformWithState => node.groupingAttributes
  }

  val processorVariables: PartialFunction[LogicalPlan, Seq[StateVariable]] = {
    case node: TransformWithState =>
      (node.statefulProcessor: Any) match {
        case processor: Processor => processor.variables
        case _ => Nil
      }
  }

  /** A processor has a column family for each variable. The default one has the group's key. */
  def readKeySchema(in: FSDataInputStream): Option[StructType] = {
    val families = SchemaReader.createSchemaReader(in.readUTF()).read(in)
    families.find(_.colFamilyName == "default").map(_.keySchema)
  }
}
