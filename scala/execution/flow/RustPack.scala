package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.{LogicalPlan, UnaryNode}
import org.apache.spark.sql.catalyst.plans.physical.Partitioning
import org.apache.spark.sql.execution.{SparkPlan, UnaryExecNode}
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.sql.types.BinaryType

/**
 * Has a row carry later rows of its key in a last column, `pack`. Spark's shuffle and sort cost far
 * more for each row than for each byte.
 *
 * @param keys
 *   places in the child's output
 */
final case class RustPack(keys: Seq[Int], pack: Attribute, child: LogicalPlan) extends UnaryNode {
  @transient override lazy val references: AttributeSet = inputSet
  override def output: Seq[Attribute] = child.output :+ pack
  override def producedAttributes: AttributeSet = AttributeSet(pack)
  override protected def withNewChildInternal(replaced: LogicalPlan): RustPack =
    copy(child = replaced)
}

private[rust] object RustPack {
  def over(keys: Seq[Int], child: LogicalPlan): RustPack =
    RustPack(keys, AttributeReference("pack", BinaryType)(), child)
}

final case class RustPackExec(keys: Seq[Int], pack: Attribute, child: SparkPlan)
    extends UnaryExecNode {
  @transient override lazy val references: AttributeSet = inputSet
  override def output: Seq[Attribute] = child.output :+ pack
  override def producedAttributes: AttributeSet = AttributeSet(pack)
  override def outputPartitioning: Partitioning = child.outputPartitioning

  private def keyColumns = keys.map(child.output)

  /** Rows that may need no sort keep their order, and are not packed. */
  override def outputOrdering: Seq[SortOrder] =
    if (child.outputOrdering.headOption.exists(_.references.subsetOf(AttributeSet(keyColumns))))
      child.outputOrdering
    else Nil

  override def simpleString(maxFields: Int): String =
    keyColumns.mkString(s"$nodeName by [", ", ", "]")

  override protected def doExecute(): RDD[InternalRow] = {
    val (places, types) = (keys, child.output.map(_.dataType).toVector)
    val memory = if (outputOrdering.isEmpty) RustConf.AggregateMemory.in(conf).get else 0L
    child.execute().mapPartitionsInternal { rows =>
      if (rows.hasNext) new Packer(rows, types, places, memory) else Iterator.empty
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustPackExec =
    copy(child = replaced)
}
