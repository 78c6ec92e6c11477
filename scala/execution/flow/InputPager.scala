package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.InputPage
import org.apache.spark.sql.types.{IntegerType, StructType}

/**
 * Supplies the input that a running function pulls, one page for each request.
 *
 * A side is one input, so a cogroup has two. A page starts with a section that has a row for each
 * group that starts in the page: its key, and then where it ends on each side. A section of rows
 * for each side follows.
 */
private[rust] abstract class InputPager(
    val keys: StructType,
    val sides: Seq[StructType],
    limits: BatchLimits) {

  private val header = sides.foldLeft(keys)((all, _) => all.add("end", IntegerType))
  private[execution] final val groups = new PageSection(header, header.indices.toArray, limits)

  /**
   * An error in reading ahead, which counts only if the function asks for the row that failed. The
   * worker is then told, so that it can send its pending output before it fails.
   */
  private[execution] var failure: Option[Throwable] = None
  private[execution] var hasReportedFailure = false

  /**
   * Gathers more rows of the current group on `side`, or with none, the groups after it. The rows
   * leave their sections only when the page is written.
   */
  def nextPage(side: Option[Int]): InputPage
}
