package org.apache.spark.sql.rust.execution.nested

import java.util.function.Predicate

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.{JoinType, LeftAnti, LeftExistence, LeftSemi}
import org.apache.spark.sql.rust.execution.batching.{Batcher, RowStore}

/**
 * What a task needs to turn the rows of a `PairJoin` into those of the original join.
 *
 * @param width
 *   the number of columns in a row of the `PairJoin`
 * @param matchColumns
 *   the first columns of a pair, which are kept if it matches
 * @param matchedOutput
 *   reads the `matchColumns`, or for a semi, anti or existence join whether there is a match,
 *   followed by a row of the `PairJoin`
 * @param buildRowId
 *   the ordinal of the build row's ID in a row of the `PairJoin`. In a pair, the ID comes first.
 */
private[rust] final case class JoinLayout(
    joinType: JoinType,
    condition: StagedExpression,
    width: Int,
    matchColumns: Seq[Expression],
    matchedOutput: Seq[Expression],
    unmatchedOutput: Seq[Expression],
    buildRowId: Option[Int],
    keepsStreamedRows: Boolean) {

  /** Whether this is a semi, anti or existence join, in which the first match decides a row. */
  val isSearch: Boolean = LeftExistence.unapply(joinType).isDefined
}

/** Reads the rows of a `PairJoin` in batches, and gives those of the original join in its order. */
private[rust] final class JoinEvaluation(
    rows: Iterator[InternalRow],
    layout: JoinLayout,
    context: StageContext)
    extends Batcher(rows)
    with Iterator[InternalRow] {

  private val candidates = new Candidates(layout, context)
  private val receiver: Predicate[UnsafeRow] = candidates.offer(_)
  private val store = new RowStore(layout.width)
  private val current = store.newPointer()
  private val buildRowId = layout.buildRowId.getOrElse(-1)

  private val toMatched = UnsafeProjection.create(layout.matchedOutput)
  private val toUnmatched = UnsafeProjection.create(layout.unmatchedOutput)
  private val exists = new GenericInternalRow(1)
  private val joined = new JoinedRow

  /** The stored row that is being expanded, and how many of its matches have been given. */
  private var position = 0
  private var returnedMatches = 0
  private var output: InternalRow = _

  override protected def add(row: InternalRow): Unit = {
    store.add(row.asInstanceOf[UnsafeRow])
    candidates.endRow()
  }

  override protected def hasRoom: Boolean = candidates.hasRoom &&
    store.count < context.limits.rows && store.bytes + candidates.bytes < context.limits.bytes

  override def hasNext: Boolean = {
    while (output == null && (position < store.count || readBatch())) output = advance()
    output != null
  }

  override def next(): InternalRow = {
    if (!hasNext) throw new NoSuchElementException
    val row = output
    output = null
    row
  }

  private def readBatch(): Boolean = {
    // If the last batch ended at a file boundary, its read-ahead has already offered the next row's
    // pairs. Their outcome must not be cleared.
    if (!candidates.hasStartedRow) {
      store.clear()
      candidates.clear()
      position = 0
    }
    val hasRows = PairReceiver.receiving(receiver)(hasMore && { gather(); true })
    candidates.evaluate()
    hasRows
  }

  /** Returns the next result of the row at `position`, or null if that row has none. */
  private def advance(): InternalRow = {
    val matches = candidates.matchCount(position)
    store.point(current, position)
    if (!layout.isSearch && returnedMatches < matches) {
      returnedMatches += 1
      toMatched(joined(candidates.nextMatch(), current))
    } else {
      candidates.throwIfFailed(position)
      position += 1
      returnedMatches = 0
      if (layout.isSearch) existenceResult(matches > 0)
      else if (matches == 0 && isKeptUnmatched) toUnmatched(current)
      else null
    }
  }

  private def existenceResult(isFound: Boolean): InternalRow =
    if (layout.joinType == (if (isFound) LeftAnti else LeftSemi)) null
    else {
      exists.setBoolean(0, isFound)
      toMatched(joined(exists, current))
    }

  private def isKeptUnmatched: Boolean =
    if (buildRowId < 0 || current.isNullAt(buildRowId)) layout.keepsStreamedRows
    else !candidates.hasMatched(current.getLong(buildRowId))
}
