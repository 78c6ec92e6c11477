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
 * Groups rows by key before the shuffle, and packs the later rows of each key into a last binary
 * column, `pack`, of its first row. Spark's shuffle and sort cost far more for each row than for
 * each byte.
 *
 * @param keys
 *   positions in the child's output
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

/** Runs a [[RustPack]], with a [[Packer]] for each partition. */
final case class RustPackExec(keys: Seq[Int], pack: Attribute, child: SparkPlan)
    extends UnaryExecNode {
  @transient override lazy val references: AttributeSet = inputSet
  override def output: Seq[Attribute] = child.output :+ pack
  override def producedAttributes: AttributeSet = AttributeSet(pack)
  override def outputPartitioning: Partitioning = child.outputPartitioning

  private def keyColumns = keys.map(child.output)

  /** If the child's order may save the sort by key, the rows keep that order and are not packed. */
  override def outputOrdering: Seq[SortOrder] =
    if (child.outputOrdering.headOption.exists(_.references.subsetOf(AttributeSet(keyColumns))))
      child.outputOrdering
    else Nil

  override def simpleString(maxFields: Int): String =
    keyColumns.mkString(s"$nodeName by [", ", ", "]")

  override protected def doExecute(): RDD[InternalRow] = {
    val (positions, types) = (keys, child.output.map(_.dataType).toVector)
    val memory = if (outputOrdering.isEmpty) RustConf.AggregateMemory.in(conf).get else 0L
    child.execute().mapPartitionsInternal { rows =>
      if (rows.hasNext) new Packer(rows, types, positions, memory) else Iterator.empty
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustPackExec =
    copy(child = replaced)
}
