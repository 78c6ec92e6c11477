package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.RustConf

/**
 * A batch that is gathered from rows ends with the row that takes it to either limit.
 *
 * @param joinedRows
 *   the limit where a scan's batches are joined
 */
private[rust] final case class BatchLimits(rows: Int, bytes: Long, joinedRows: Int)

private[rust] object BatchLimits {
  private val DefaultJoinedRows = 32768

  def apply(conf: SQLConf): BatchLimits = {
    val rows = RustConf.BatchRows.in(conf).get
    val joinedRows = if (RustConf.BatchRows.isSet(conf)) rows else DefaultJoinedRows
    BatchLimits(rows, RustConf.BatchBytes.in(conf).get, joinedRows)
  }
}
