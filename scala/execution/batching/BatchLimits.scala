package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.RustConf

/**
 * Bounds the size of a batch. A batch that is built from rows ends with the row that takes it to
 * either limit.
 *
 * @param mergedRows
 *   the limit on rows where several of a scan's columnar batches are merged into one
 */
private[rust] final case class BatchLimits(rows: Int, bytes: Long, mergedRows: Int)

private[rust] object BatchLimits {
  private val DefaultMergedRows = 32768

  def apply(conf: SQLConf): BatchLimits = {
    val rows = RustConf.BatchRows.in(conf).get
    val mergedRows = if (RustConf.BatchRows.isSet(conf)) rows else DefaultMergedRows
    BatchLimits(rows, RustConf.BatchBytes.in(conf).get, mergedRows)
  }
}
