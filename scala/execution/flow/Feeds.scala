package org.apache.spark.sql.rust.execution.flow

import scala.jdk.CollectionConverters._
import scala.util.control.NonFatal

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.arrow.BatchWriter
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.types.{IntegerType, StructType}
import org.apache.spark.sql.vectorized.ColumnarBatch
import org.apache.spark.unsafe.Platform

/** The places in a child's output of the keys and the rows that a function takes. */
final case class FlowInput(
    keys: Seq[Int],
    keySchema: StructType,
    values: Seq[Int],
    valueSchema: StructType)

/** Rows on their way to the worker: the columns at `ordinals` of each. */
private[rust] final class Part(schema: StructType, ordinals: Array[Int], limits: BatchLimits) {
  private var writer = new BatchWriter(schema.map(_.dataType))
  var rows = 0

  def bytes: Long = writer.sizeInBytes
  def hasRoom: Boolean = rows == 0 || rows < limits.rows && bytes < limits.bytes

  def append(row: InternalRow): Unit = {
    val columns = writer.columns
    var i = 0
    while (i < columns.length) {
      columns(i).append(row, ordinals(i))
      i += 1
    }
    rows += 1
  }

  /**
   * Takes the whole batch in bulk if it is within the limit on bytes, and says whether it did. The
   * worker cuts it to the limit on rows. The part must be empty.
   */
  def takeWhole(batch: ColumnarBatch): Boolean = {
    // A dictionary can make a huge batch small, so one row is tried first.
    append(batch.getRow(0))
    val mayFit = bytes * batch.numRows <= limits.bytes
    clear()
    if (mayFit) {
      ordinals.indices.foreach { i =>
        writer.columns(i).appendVector(batch.column(ordinals(i)), batch.numRows)
      }
      rows = batch.numRows
      if (bytes > limits.bytes) clear()
    }
    rows > 0
  }

  private def clear(): Unit = {
    if (rows == 1) writer.drainTo(rows, new Bytes)
    else writer = new BatchWriter(schema.map(_.dataType))
    rows = 0
  }

  def drainTo(isOpen: Boolean, out: Bytes): Unit = write(if (isOpen) 1 else 0, out)

  /** Says that the next row could not be read. The part must be empty. */
  def writeFailure(out: Bytes): Unit = write(-1, out)

  /** Writes its size, whether its last group may go on, 8 zero bytes, and its batch. */
  private def write(sequel: Int, out: Bytes): Unit = {
    val start = out.size
    out.int(0)
    out.int(sequel)
    out.long(0)
    val batchStart = out.size
    writer.drainTo(rows, out)
    Platform.putInt(out.array, Platform.BYTE_ARRAY_OFFSET + start.toLong, out.size - batchStart)
    rows = 0
  }
}

/**
 * Answers a worker's requests for input, each with a page: a part with a row for each group that
 * starts here, and then a part for each side. A group's row is its key, then where it ends on each.
 */
private[rust] abstract class Feed(
    val keys: StructType,
    val sides: Seq[StructType],
    limits: BatchLimits) {

  private val header = sides.foldLeft(keys)((all, _) => all.add("end", IntegerType))
  private[execution] final val groups = new Part(header, header.indices.toArray, limits)

  /**
   * An error in reading ahead, which counts only if the function asks for the row that failed. The
   * worker is then told, so that it can send the output that it has before it fails.
   */
  private[execution] var failure: Option[Throwable] = None
  private[execution] var hasReportedFailure = false

  /** Gives more of the present group on `side`, or if that is negative, the groups after it. */
  def write(side: Int, out: Bytes): Unit
}

/** A partition is one group, with no key. */
private[rust] abstract class PartitionFeed(
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends Feed(new StructType, Seq(schema), limits) {

  protected final val part = new Part(schema, ordinals.toArray, limits)
  private var isStarted = false

  /** Leaves `part` empty only at the end. */
  protected def fill(): Unit

  override final def write(side: Int, out: Bytes): Unit = {
    val wantsRows = side >= 0 || !isStarted
    if (wantsRows && failure.isEmpty) {
      try fill()
      catch { case NonFatal(error) if isStarted || part.rows > 0 => failure = Some(error) }
    }
    if (!isStarted) groups.append(InternalRow(part.rows))
    isStarted = true
    groups.drainTo(isOpen = false, out)
    if (wantsRows && failure.isDefined && part.rows == 0) {
      hasReportedFailure = true
      part.writeFailure(out)
    } else part.drainTo(isOpen = part.rows > 0, out)
  }
}

private[rust] final class RowFeed(
    rows: Iterator[InternalRow],
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends PartitionFeed(schema, ordinals, limits) {

  override protected def fill(): Unit =
    while (part.hasRoom && rows.hasNext) part.append(rows.next())
}

private[rust] final class ColumnarFeed(
    batches: Iterator[ColumnarBatch],
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends PartitionFeed(schema, ordinals, limits) {

  /** What is left of a batch that was too large to go whole. */
  private var rows: Iterator[InternalRow] = Iterator.empty

  override protected def fill(): Unit = {
    while (part.rows == 0 && !rows.hasNext && batches.hasNext) {
      val batch = batches.next()
      if (batch.numRows > 0 && !part.takeWhole(batch)) rows = batch.rowIterator.asScala
    }
    while (rows.hasNext && part.hasRoom) part.append(rows.next())
  }
}

/** One side's rows, sorted by key. */
private[rust] final class SortedSide(
    rows: Iterator[InternalRow],
    columns: Seq[Attribute],
    val input: FlowInput,
    limits: BatchLimits) {

  val part = new Part(input.valueSchema, input.values.toArray, limits)

  private val bound = input.keys.map(i => BoundReference(i, columns(i).dataType, true))
  private val keyOf = UnsafeProjection.create(bound)
  private val ordering = RowOrdering.create(bound.map(SortOrder(_, Ascending)), Nil)

  /** The next row to give, or null at the end. */
  private var head: InternalRow = _

  /** The first row of the present group, or null if the group has no more rows here. */
  private var first: InternalRow = _

  advance()

  def hasRows: Boolean = head != null
  def isInGroup: Boolean = first != null
  def nextKey: InternalRow = keyOf(head)
  def enterGroup(): Unit = first = head.copy()
  def skipGroup(): Unit = while (isInGroup) advance()

  def fill(): Unit = while (isInGroup && part.hasRoom) {
    part.append(head)
    advance()
  }

  private def advance(): Unit = {
    head = if (rows.hasNext) rows.next() else null
    if (first != null && (head == null || ordering.compare(first, head) != 0)) first = null
  }
}

/** The groups of one side or two, in the order of their keys. Many small ones share a page. */
private[rust] final class GroupFeed(sorted: Array[SortedSide], limits: BatchLimits)
    extends Feed(sorted.head.input.keySchema, sorted.map(_.input.valueSchema).toSeq, limits) {

  private val ordering = RowOrdering.createNaturalAscendingOrdering(keys.map(_.dataType))
  private val ends = new SpecificInternalRow(sides.map(_ => IntegerType))
  private val joined = new JoinedRow

  /** No group starts near the end of a page, since one that is cut costs a further trip. */
  private val lastStart = limits.rows - limits.rows / 8

  def hasRows: Boolean = sorted.exists(_.hasRows)

  override def write(side: Int, out: Bytes): Unit = {
    if (side >= 0) sorted(side).fill()
    else {
      sorted.foreach(_.skipGroup())
      def hasRoom(side: SortedSide) = side.part.hasRoom && side.part.rows < lastStart
      while (hasRows && groups.hasRoom && sorted.forall(hasRoom)) addGroup()
    }
    groups.drainTo(isOpen = false, out)
    sorted.foreach(side => side.part.drainTo(side.isInGroup, out))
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
      ends.setInt(i, sorted(i).part.rows)
    }
    groups.append(joined(key, ends))
  }
}
