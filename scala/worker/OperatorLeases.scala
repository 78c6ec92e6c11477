package org.apache.spark.sql.rust.worker

import org.apache.spark.TaskContext

/**
 * Gives one operator a worker of its own for each partition. Each task has its own copy of this.
 *
 * After `coalesce`, a task reads many partitions in turn, and may leave each unfinished. So the
 * worker of the last partition is given back as the next one starts.
 */
private[rust] final class OperatorLeases(binary: ShippedFile) extends Serializable {
  @transient private var last: Lease = _

  def next(): Lease = {
    if (last != null) last.close()
    last = Lease.exclusive(TaskContext.get(), binary)
    last
  }
}
