package org.apache.spark.sql.rust.execution.flow

import scala.util.control.NonFatal

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.{InputPage, PageSide}
import org.apache.spark.sql.types.IntegerType

/** A cursor over one side's rows, which are sorted by key. */
private[rust] final class SortedSide(
    rows: Iterator[InternalRow],
    columns: Seq[Attribute],
    val input: FlowInput,
    limits: BatchLimits) {

  val section = new PageSection(input.valueSchema, input.values.toArray, limits)

  private val bound = input.keys.map(i => BoundReference(i, columns(i).dataType, true))
  private val keyOf = UnsafeProjection.create(bound)
  private val ordering = RowOrdering.create(bound.map(SortOrder(_, Ascending)), Nil)

  /** The next row to send, or null at the end. */
  private var head: InternalRow = _

  /** The first row of the current group, or null if the group has no more rows on this side. */
  private var first: InternalRow = _

  /**
   * An error in reading the next row. The current group then stays open, since its end is unknown.
   */
  var failure: Option[Throwable] = None

  if (rows.hasNext) head = rows.next()

  def hasRows: Boolean = head != null
  def isInGroup: Boolean = first != null
  def nextKey: InternalRow = keyOf(head)
  def enterGroup(): Unit = first = head.copy()
  def skipGroup(): Unit = while (isInGroup && hasRows) advance()

  def fill(): Unit = while (isInGroup && hasRows && section.hasRoom) {
    section.append(head)
    advance()
  }

  private def advance(): Unit =
    try {
      head = if (rows.hasNext) rows.next() else null
      if (head == null || ordering.compare(first, head) != 0) first = null
    } catch {
      case NonFatal(error) =>
        head = null
        failure = Some(error)
    }
}

/**
 * Supplies the groups of one side or two, in the order of their keys. Many small groups share a
 * page.
 */
private[rust] final class GroupPager(sorted: Array[SortedSide], limits: BatchLimits)
    extends InputPager(sorted.head.input.keySchema, sorted.map(_.input.valueSchema).toSeq, limits) {

  private val ordering = RowOrdering.createNaturalAscendingOrdering(keys.map(_.dataType))
  private val ends = new SpecificInternalRow(sides.map(_ => IntegerType))
  private val joined = new JoinedRow

  /**
   * No group starts near the end of a page, since a group that is split costs a further round trip.
   */
  private val lastStart = limits.rows - limits.rows / 8

  def hasRows: Boolean = sorted.exists(_.hasRows)

  override def nextPage(side: Option[Int]): InputPage = {
    side.map(sorted(_)) match {
      case Some(wanted) =>
        wanted.fill()
        if (wanted.section.rows == 0) failure = failure.orElse(wanted.failure)
      case None =>
        sorted.foreach(_.skipGroup())
        failure = sorted.flatMap(_.failure).headOption
        def canAdd(side: SortedSide) =
          side.failure.isEmpty && side.section.hasRoom && side.section.rows < lastStart
        while (hasRows && groups.hasRoom && sorted.forall(canAdd)) addGroup()
    }
    hasReportedFailure = failure.isDefined
    if (hasReportedFailure) InputPage(groups, Seq(PageSide.ReadFailed))
    else InputPage(groups, sorted.toSeq.map(side => PageSide.Rows(side.section, side.isInGroup)))
  }

  private def addGroup(): Unit = {
    val (left, right) = (sorted.head, sorted.last)
    val order =
      if (!right.hasRows || (left eq right)) -1
      else if (!left.hasRows) 1
      else ordering.compare(left.nextKey, right.nextKey)
    val key = if (order <= 0) left.nextKey else right.nextKey
    if (order <= 0) left.enterGroup()
    if (order >= 0) right.enterGroup()
    sorted.indices.foreach { i =>
      sorted(i).fill()
      ends.setInt(i, sorted(i).section.rows)
    }
    groups.append(joined(key, ends))
  }
}
