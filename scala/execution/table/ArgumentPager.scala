package org.apache.spark.sql.rust.execution.table

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, Batcher, HeldRows}
import org.apache.spark.sql.rust.execution.flow.PartitionPager
import org.apache.spark.sql.types._

/**
 * Supplies a table function's arguments, and stores the `kept` columns of each row until the next
 * batch is asked for.
 */
private[rust] final class ArgumentPager(
    rows: Iterator[InternalRow],
    partition: Int,
    arguments: Seq[Expression],
    kept: Seq[Expression],
    limits: BatchLimits)
    extends PartitionPager(ArgumentPager.schema(arguments), arguments.indices, limits) {

  private val compute = UnsafeProjection.create(arguments)
  val held = new HeldRows(kept)

  compute.initialize(partition)

  private val batcher = new Batcher(rows) {
    private var evaluated: InternalRow = _

    override protected def prepare(row: InternalRow): Unit = evaluated = compute(row)
    protected def add(row: InternalRow): Unit = {
      section.append(evaluated)
      held.append(row)
    }
    protected def hasRoom: Boolean = section.hasRoom && held.bytes + section.bytes < limits.bytes
  }

  override protected def fill(): Unit = {
    held.clear()
    if (batcher.hasMore) batcher.gather()
  }
}

private[rust] object ArgumentPager {

  /** The columns are named as a tuple's are. */
  def schema(arguments: Seq[Expression]): StructType =
    StructType(arguments.zipWithIndex.map { case (a, i) => StructField(s"_${i + 1}", a.dataType) })
}
