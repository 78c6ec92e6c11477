package org.apache.spark.sql.rust.execution.flow

import scala.jdk.CollectionConverters._
import scala.util.control.NonFatal

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.{InputPage, PageSide}
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.vectorized.ColumnarBatch

/** A partition is one group, with no key. */
private[rust] abstract class PartitionPager(
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends InputPager(new StructType, Seq(schema), limits) {

  protected final val part = new PageSection(schema, ordinals.toArray, limits)
  private var isStarted = false

  /** Leaves `part` empty only at the end. */
  protected def fill(): Unit

  override final def nextPage(side: Option[Int]): InputPage = {
    val wantsRows = side.isDefined || !isStarted
    if (wantsRows && failure.isEmpty) {
      try fill()
      catch { case NonFatal(error) if isStarted || part.rows > 0 => failure = Some(error) }
    }
    if (!isStarted) groups.append(InternalRow(part.rows))
    isStarted = true
    if (wantsRows && failure.isDefined && part.rows == 0) {
      hasReportedFailure = true
      InputPage(groups, Seq(PageSide.ReadFailed))
    } else InputPage(groups, Seq(PageSide.Rows(part, hasMore = part.rows > 0)))
  }
}

private[rust] final class RowPager(
    rows: Iterator[InternalRow],
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends PartitionPager(schema, ordinals, limits) {

  override protected def fill(): Unit =
    while (part.hasRoom && rows.hasNext) part.append(rows.next())
}

private[rust] final class ColumnarPager(
    batches: Iterator[ColumnarBatch],
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends PartitionPager(schema, ordinals, limits) {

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
