package org.apache.spark.sql.rust.worker

import org.apache.spark.TaskContext

/**
 * Gives one operator a worker of its own for each partition. Each task has its own copy of this.
 *
 * After `coalesce`, a task reads many partitions one after another, and may leave each unfinished.
 * So the previous partition's worker is released as the next one starts.
 */
private[rust] final class OperatorLeases(binary: ShippedFile) extends Serializable {
  @transient private var last: Lease = _

  def next(): Lease = {
    if (last != null) last.close()
    last = Lease.exclusive(TaskContext.get(), binary)
    last
  }
}
