package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.InputPage
import org.apache.spark.sql.types.{IntegerType, StructType}

/**
 * Answers a worker's requests for input, each with a page: a part with a row for each group that
 * starts here, and then a part for each side. A group's row is its key, then where it ends on each.
 */
private[rust] abstract class InputPager(
    val keys: StructType,
    val sides: Seq[StructType],
    limits: BatchLimits) {

  private val header = sides.foldLeft(keys)((all, _) => all.add("end", IntegerType))
  private[execution] final val groups = new PageSection(header, header.indices.toArray, limits)

  /**
   * An error in reading ahead, which counts only if the function asks for the row that failed. The
   * worker is then told, so that it can send the output that it has before it fails.
   */
  private[execution] var failure: Option[Throwable] = None
  private[execution] var hasReportedFailure = false

  /**
   * Gathers more rows of the current group on `side`, or with none, the groups after it. The rows
   * leave their sections only when the page is written.
   */
  def nextPage(side: Option[Int]): InputPage
}
