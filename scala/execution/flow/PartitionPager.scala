package org.apache.spark.sql.rust.execution.flow

import scala.jdk.CollectionConverters._
import scala.util.control.NonFatal

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.{InputPage, PageSide}
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.vectorized.ColumnarBatch

/** Supplies a whole partition as one group with no key. */
private[rust] abstract class PartitionPager(
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends InputPager(new StructType, Seq(schema), limits) {

  protected final val section = new PageSection(schema, ordinals.toArray, limits)
  private var isStarted = false

  /** Adds rows to `section`, which stays empty only at the end of the partition. */
  protected def fill(): Unit

  override final def nextPage(side: Option[Int]): InputPage = {
    val wantsRows = side.isDefined || !isStarted
    if (wantsRows && failure.isEmpty) {
      try fill()
      catch { case NonFatal(error) if isStarted || section.rows > 0 => failure = Some(error) }
    }
    if (!isStarted) groups.append(InternalRow(section.rows))
    isStarted = true
    if (wantsRows && failure.isDefined && section.rows == 0) {
      hasReportedFailure = true
      InputPage(groups, Seq(PageSide.ReadFailed))
    } else InputPage(groups, Seq(PageSide.Rows(section, hasMore = section.rows > 0)))
  }
}

/** Supplies a partition that arrives as rows. */
private[rust] final class RowPager(
    rows: Iterator[InternalRow],
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends PartitionPager(schema, ordinals, limits) {

  override protected def fill(): Unit =
    while (section.hasRoom && rows.hasNext) section.append(rows.next())
}

/** Supplies a partition that arrives as columnar batches, which are copied in bulk. */
private[rust] final class ColumnarPager(
    batches: Iterator[ColumnarBatch],
    schema: StructType,
    ordinals: Seq[Int],
    limits: BatchLimits)
    extends PartitionPager(schema, ordinals, limits) {

  /** The remaining rows of a batch that was too large to send whole. */
  private var rows: Iterator[InternalRow] = Iterator.empty

  override protected def fill(): Unit = {
    while (section.rows == 0 && !rows.hasNext && batches.hasNext) {
      val batch = batches.next()
      if (batch.numRows > 0 && !section.takeWhole(batch)) rows = batch.rowIterator.asScala
    }
    while (rows.hasNext && section.hasRoom) section.append(rows.next())
  }
}
