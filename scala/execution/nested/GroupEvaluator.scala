package org.apache.spark.sql.rust.execution.nested

import scala.util.control.NonFatal

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{BoundReference, JoinedRow, UnsafeProjection}

/** Provides random access to rows that come in groups. Each group is first read at index 0. */
private[nested] trait GroupReader {

  /** The result is valid until the next call. */
  def apply(group: Int, index: Int): InternalRow
}

/**
 * The outcome of a search in each group.
 *
 * @param failedGroup
 *   the first group whose search failed, or the number of groups. No later group has an outcome.
 */
private[nested] final class SearchOutcome(groups: Int) {
  val isFound = new Array[Boolean](groups)
  val hasNull = new Array[Boolean](groups)
  var evaluatedRows = 0L
  var failedGroup: Int = groups
  var failure: Throwable = _
}

/**
 * Evaluates an expression in batches, on rows that come in groups: the elements of each array, or
 * the candidate pairs of each row of a join.
 *
 * @param newReader
 *   is called once for each stage, since each reads ahead and so needs its own position
 */
private[nested] final class GroupEvaluator(
    expression: StagedExpression,
    newReader: () => GroupReader,
    context: StageContext) {

  /**
   * The number of rows in each group. The first `selectedCount` entries of `selected` are the
   * groups to evaluate: all their rows if `onlyIndex` is negative, and otherwise only that row of
   * each.
   */
  private var sizes: Array[Int] = _
  private var selected: Array[Int] = _
  private var selectedCount = 0
  private var onlyIndex = -1

  private var cursors = List.empty[Cursor]
  private var values: Iterator[InternalRow] = _
  private var remaining = 0L

  /** If the value is just the result of a call, it is read from the last stage's row. */
  private val resultOrdinal = Some(expression.value).collect {
    case column: BoundReference if column.ordinal >= expression.width =>
      column.ordinal - expression.width
  }

  /** The column that holds the value, in the rows that `next` gives. */
  val ordinal: Int = resultOrdinal.getOrElse(0)

  /** Prepares `next` to give a value for every row of every group, in order. */
  def startAll(groupSizes: Array[Int]): Unit = {
    select(groupSizes)
    start(-1, groupSizes.foldLeft(0L)(_ + _))
  }

  /** The result is valid until the next call. After an error, the evaluator must be restarted. */
  def next(): InternalRow = {
    val row = values.next()
    remaining -= 1
    // `hasNext` is called for its side effect. It makes each stage drop the input file that it
    // saved, which it would otherwise restore during a later batch, for `input_file_name()` to
    // report.
    if (remaining == 0 && values.hasNext) throw new IllegalStateException("a row was repeated")
    row
  }

  /**
   * Evaluates a predicate on each group's rows until it gives `wanted`. Round `n` takes row `n` of
   * every group that is still undecided, so no row is evaluated that a loop would not reach.
   */
  def search(groupSizes: Array[Int], wanted: Boolean): SearchOutcome = {
    val outcome = new SearchOutcome(groupSizes.length)
    select(groupSizes)
    var index = 0
    while (selectedCount > 0) {
      start(index, selectedCount.toLong)
      outcome.evaluatedRows += selectedCount
      index += 1
      selectedCount = searchRound(wanted, index, outcome)
    }
    outcome
  }

  /** Moves the groups that need another round to the front of `selected`, and counts them. */
  private def searchRound(wanted: Boolean, nextIndex: Int, outcome: SearchOutcome): Int = {
    var position = 0
    var undecided = 0
    try {
      while (position < selectedCount) {
        val group = selected(position)
        val value = next()
        if (value.isNullAt(ordinal)) outcome.hasNull(group) = true
        else outcome.isFound(group) = value.getBoolean(ordinal) == wanted
        if (!outcome.isFound(group) && nextIndex < sizes(group)) {
          selected(undecided) = group
          undecided += 1
        }
        position += 1
      }
    } catch {
      case NonFatal(error) =>
        outcome.failedGroup = selected(position)
        outcome.failure = error
    }
    undecided
  }

  private def select(groupSizes: Array[Int]): Unit = {
    sizes = groupSizes
    selected = new Array[Int](sizes.length)
    selectedCount = 0
    var group = 0
    while (group < sizes.length) {
      if (sizes(group) > 0) {
        selected(selectedCount) = group
        selectedCount += 1
      }
      group += 1
    }
  }

  private def start(index: Int, rows: Long): Unit = if (rows > 0) {
    // Stages that an error has interrupted still hold the rows after it.
    if (values == null || remaining > 0) openStages()
    onlyIndex = index
    remaining = rows
    cursors.foreach(_.rewind())
  }

  private def openStages(): Unit = {
    cursors = Nil
    def input() = {
      cursors ::= new Cursor(newReader())
      cursors.head
    }
    val first = expression.stages.head.open(input(), context)
    val results = expression.stages.tail.foldLeft(first) { (earlier, stage) =>
      stage.open(new ZippedRows(input(), earlier), context)
    }
    values =
      if (resultOrdinal.isDefined) results
      else {
        val project = UnsafeProjection.create(Seq(expression.value))
        project.initialize(context.partition)
        new ZippedRows(input(), results).map(project)
      }
  }

  private final class Cursor(read: GroupReader) extends Iterator[InternalRow] {
    private var position = 0
    private var index = 0

    def rewind(): Unit = position = 0

    override def hasNext: Boolean = position < selectedCount

    override def next(): InternalRow = {
      val group = selected(position)
      val row = read(group, if (onlyIndex < 0) index else onlyIndex)
      index += 1
      if (onlyIndex >= 0 || index == sizes(group)) {
        position += 1
        index = 0
      }
      row
    }
  }
}

/** Joins each input row to the results of the earlier stages for that row. */
private final class ZippedRows(input: Iterator[InternalRow], results: Iterator[InternalRow])
    extends Iterator[InternalRow] {
  private val joined = new JoinedRow
  override def hasNext: Boolean = results.hasNext
  override def next(): InternalRow = joined(input.next(), results.next())
}
