package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.optimizer.ReplaceExpressions
import org.apache.spark.sql.catalyst.plans.logical.{OneRowRelation, Project}
import org.apache.spark.sql.types.DecimalType

/** Says whether a row is before a frame's bound (negative), on it (zero) or after it (positive). */
private[rust] trait BoundComparator {

  /** `distance` is the index of `row` minus that of `current`, the row whose frame it is. */
  def compare(row: InternalRow, current: InternalRow, distance: Long): Int
}

/** One end of a window frame. Its expressions are bound to the window's input. */
private[rust] sealed trait FrameBound extends Serializable {

  /** Generates code, so it is called on the executor. */
  def comparator(): BoundComparator
}

private[rust] object FrameBound {

  /** Returns nothing for an unbounded end. */
  def of(
      frameType: FrameType,
      bound: Expression,
      order: Seq[SortOrder],
      session: SparkSession): Option[FrameBound] = (frameType, bound) match {
    case (_, UnboundedPreceding | UnboundedFollowing) => None
    case (RowFrame, CurrentRow) => Some(RowOffset(0))
    case (RowFrame, offset) => Some(RowOffset(offset.eval().asInstanceOf[Number].longValue))
    case (_, CurrentRow) => Some(Peers(order))
    case (_, offset) =>
      // The analyzer allows an offset only where the order has one key.
      val key = order.head
      val signed = if (key.direction == Descending) UnaryMinus(offset) else offset
      Some(ValueOffset(key, add(key.child, signed, session)))
  }

  private def add(key: Expression, offset: Expression, session: SparkSession): Expression =
    key.dataType match {
      case decimal: DecimalType => DecimalAddNoOverflowCheck(key, offset, decimal)
      case same if same == offset.dataType => Add(key, offset)
      // The analyzer picks the arithmetic of dates and times, whose classes differ between versions.
      case _ =>
        val sum = Project(Seq(Alias(Add(key, offset), "bound")()), OneRowRelation())
        ReplaceExpressions(
          session.sessionState.analyzer.execute(sum)).expressions.head.children.head
    }

  /** `ROWS n FOLLOWING`, with a negative `n` for `PRECEDING`. */
  private final case class RowOffset(rows: Long) extends FrameBound {
    def comparator(): BoundComparator = (_, _, distance) => java.lang.Long.compare(distance, rows)
  }

  /** `RANGE CURRENT ROW`: the rows that sort as equal to the current row. */
  private final case class Peers(order: Seq[SortOrder]) extends FrameBound {
    def comparator(): BoundComparator = {
      val ordering = RowOrdering.create(order, Nil)
      (row, current, distance) => if (distance == 0) 0 else ordering.compare(row, current)
    }
  }

  /** `RANGE` with an offset. `limit` is the current row's key plus that offset. */
  private final case class ValueOffset(key: SortOrder, limit: Expression) extends FrameBound {
    def comparator(): BoundComparator = {
      val (keyOf, limitOf) =
        (MutableProjection.create(Seq(key.child)), MutableProjection.create(Seq(limit)))
      val onlyField = BoundReference(0, key.dataType, nullable = true)
      val ordering =
        RowOrdering.create(Seq(SortOrder(onlyField, key.direction, key.nullOrdering, Nil)), Nil)
      (row, current, _) => ordering.compare(keyOf(row), limitOf(current))
    }
  }
}
