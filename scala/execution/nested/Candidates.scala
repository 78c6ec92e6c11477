package org.apache.spark.sql.rust.execution.nested

import scala.util.control.NonFatal

import org.roaringbitmap.longlong.Roaring64NavigableMap

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.sql.rust.execution.batching.{HeldRows, RowStore}
import org.apache.spark.util.collection.PrimitiveVector

/**
 * Stores the candidate pairs of a join's streamed rows, and finds which of them match.
 *
 * An offered pair belongs to the open row, which is the streamed row that Spark is probing with,
 * until `endRow` opens the next. Pairs are evaluated as soon as they fill a batch, even in the
 * middle of a row. Only the matches are then kept, as in the code that Spark generates for a join.
 */
private[nested] final class Candidates(layout: JoinLayout, context: StageContext) {
  private val pairs = new RowStore(layout.condition.width)
  private val pair = pairs.newPointer()

  /** The first row whose pairs are stored, and where each row from that one on starts in `pairs`. */
  private var firstPendingRow = 0
  private var starts = startingAtZero()
  private var openRowPairs = 0

  /** The number of matches of each streamed row. The last entry is the open row's. */
  private var matchCounts = startingAtZero()
  private val matches = new HeldRows(layout.matchColumns)
  private var returnedMatches = 0
  private val matchedBuildRows = new Roaring64NavigableMap

  private var failedRow = Int.MaxValue
  private var failure: Throwable = _

  /** These give the mean number of pairs that decide a row, which sets `maxPairsPerRow`. */
  private var searchedRows = 0L
  private var searchedPairs = 0L
  private var maxPairsPerRow = Candidates.PairsPerRoundTrip

  private val evaluator = new GroupEvaluator(layout.condition, () => new PairReader, context)

  private final class PairReader extends GroupReader {
    private val pointer = pairs.newPointer()
    override def apply(group: Int, index: Int): InternalRow =
      pairs.point(pointer, starts(group) + index)
  }

  private def startingAtZero() = {
    val numbers = new PrimitiveVector[Int]
    numbers += 0
    numbers
  }

  private def openRow = matchCounts.length - 1

  def bytes: Long = pairs.bytes.toLong + matches.bytes

  /**
   * A semi, anti or existence join sends one pair of each streamed row in a round trip. So its
   * batch is limited by the number of streamed rows, which the caller checks, and not of pairs.
   */
  def hasRoom: Boolean =
    failure == null && (layout.isSearch || pairs.count < context.limits.rows)

  /** Stores a pair, and returns whether the join can skip the rest of the open row's pairs. */
  def offer(offered: UnsafeRow): Boolean = {
    if (failure == null) {
      pairs.add(offered)
      openRowPairs += 1
      val isFull = pairs.bytes >= context.limits.bytes ||
        openRowPairs >= (if (layout.isSearch) maxPairsPerRow else context.limits.rows.toLong)
      if (isFull) evaluate()
    }
    layout.isSearch && (failure != null || matchCounts(openRow) > 0)
  }

  def endRow(): Unit = {
    starts += pairs.count
    matchCounts += 0
    openRowPairs = 0
  }

  /** Evaluates the stored pairs, and forgets them. */
  def evaluate(): Unit = {
    if (pairs.count > 0) {
      val sizes = new Array[Int](starts.length)
      var i = 0
      while (i < sizes.length) {
        sizes(i) = (if (i + 1 < sizes.length) starts(i + 1) else pairs.count) - starts(i)
        i += 1
      }
      if (layout.isSearch) findFirstMatches(sizes) else findAllMatches(sizes)
    }
    pairs.clear()
    starts = startingAtZero()
    firstPendingRow = openRow
    openRowPairs = 0
  }

  private def findFirstMatches(sizes: Array[Int]): Unit = {
    val outcome = evaluator.search(sizes, wanted = true)
    sizes.indices.foreach(i => if (outcome.isFound(i)) matchCounts.array(firstPendingRow + i) = 1)
    if (outcome.failure != null) fail(outcome.failedGroup, outcome.failure)
    searchedRows += sizes.indices.count(i =>
      outcome.isFound(i) || sizes(i) > 0 && i < sizes.length - 1)
    searchedPairs += outcome.evaluatedRows
    maxPairsPerRow = Candidates.PairsPerRoundTrip * (searchedPairs / searchedRows.max(1)).max(1)
  }

  private def findAllMatches(sizes: Array[Int]): Unit = {
    var group = 0
    var index = 0
    try {
      evaluator.startAll(sizes)
      while (index < pairs.count) {
        while (index == starts(group) + sizes(group)) group += 1
        val value = evaluator.next()
        if (!value.isNullAt(evaluator.ordinal) && value.getBoolean(evaluator.ordinal)) {
          matches.append(pairs.point(pair, index))
          matchCounts.array(firstPendingRow + group) += 1
          if (layout.buildRowId.isDefined) matchedBuildRows.addLong(pair.getLong(0))
        }
        index += 1
      }
    } catch { case NonFatal(error) => fail(group, error) }
  }

  private def fail(group: Int, error: Throwable): Unit = {
    failedRow = firstPendingRow + group
    failure = error
  }

  /** If the condition failed on one of the row's pairs, only the matches before that pair count. */
  def matchCount(row: Int): Int = matchCounts(row)

  def throwIfFailed(row: Int): Unit = if (row >= failedRow) throw failure

  /** Returns the matches of all rows in order. The result is valid until the next call. */
  def nextMatch(): InternalRow = {
    returnedMatches += 1
    matches(returnedMatches - 1)
  }

  def hasMatched(buildRowId: Long): Boolean = matchedBuildRows.contains(buildRowId)

  /** Whether the open row has an outcome that `clear` would lose. */
  def hasStartedRow: Boolean = matchCounts(openRow) > 0 || failure != null

  /** Forgets all rows. `evaluate` must have been called first, so that no pair is pending. */
  def clear(): Unit = {
    matches.clear()
    returnedMatches = 0
    matchCounts = startingAtZero()
    firstPendingRow = 0
  }
}

private object Candidates {

  /**
   * Storing this many pairs takes about as long as one round trip. A semi join may need only the
   * first of a row's million pairs, so it evaluates them once storing them has cost as much as the
   * round trips that an average row needs.
   */
  val PairsPerRoundTrip = 256L
}
