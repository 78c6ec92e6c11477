package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.rust.arrow.InternalValues
import org.apache.spark.sql.rust.protocol.FoldCode
import org.apache.spark.sql.rust.worker.Lease

/**
 * Folds one group at a time, with a round trip to the worker for each.
 *
 * @param arguments
 *   the fields of a pending group's rows
 */
private[rust] final class GroupFolder(
    aggregator: RustAggregator,
    arguments: Seq[Expression],
    lease: Lease) {

  /** Spark copies an aggregate for each partition, and the copies share one slot in the worker. */
  private val slot = lease.sharedSlot(aggregator -> arguments) {
    FoldRunner.open(lease, _, aggregator, arguments)
  }

  private def runner(returnsStates: Boolean) =
    new FoldRunner(lease, slot, aggregator, arguments, None, returnsStates, Long.MaxValue, None, 0)

  private lazy val states = runner(returnsStates = true)
  private lazy val values = runner(returnsStates = false)

  /** Reduces the group's partial states and rows to a single state. */
  def fold(group: PendingGroup): Unit = if (!group.isOneState) {
    group.addTo(states, arguments.length, FoldCode.State)
    group.load(states.nextResult().getBinary(0))
  }

  /** Folds first, since Spark may add more rows and ask again, and no row may be counted twice. */
  def valueOf(group: PendingGroup): Any = {
    fold(group)
    group.addTo(values, arguments.length, FoldCode.Value)
    val value = InternalRow.getAccessor(aggregator.result)(values.nextResult(), 0)
    InternalValues.deepCopy(value, aggregator.result)
  }
}
