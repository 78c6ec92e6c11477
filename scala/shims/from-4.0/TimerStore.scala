package org.apache.spark.sql.rust.streaming

import scala.collection.mutable

import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.sql.streaming.StatefulProcessorHandle

/**
 * The timers of the current key, in milliseconds.
 *
 * @param offset
 *   how much earlier than its real time each timer is registered with Spark
 * @param key
 *   returns the current key
 */
private final class TimerStore(
    handle: StatefulProcessorHandle,
    offset: Long,
    key: () => UnsafeRow) {

  /** While timers are firing, the time up to which they are due. */
  private var dueBy: Option[Long] = None

  /**
   * Timers that were deleted while due. Spark fires timers from a snapshot, which still has them.
   */
  private val cancelled = mutable.Set.empty[(UnsafeRow, Long)]

  /** A cache of the key's timers, which is filled when a call first has to look one up. */
  private var listed: Option[mutable.Set[Long]] = None

  def startCall(firingUpTo: Option[Long]): Unit = {
    dueBy = firingUpTo
    listed = None
  }

  def isCancelled(time: Long): Boolean = cancelled.nonEmpty && cancelled.remove((key(), time))

  def list(): Iterator[Long] = handle.listTimers().map(_ + offset)

  def register(time: Long): Unit = {
    handle.registerTimer(time - offset)
    listed.foreach(_ += time)
    if (cancelled.nonEmpty) cancelled -= ((key(), time))
  }

  /** Deletes the timer at `time`, or if there is none, the one at `fallback`. */
  def delete(time: Long, fallback: Long): Unit = {
    if (time != fallback && listed.isEmpty) listed = Some(mutable.Set.from(list()))
    val found = if (listed.forall(_.contains(time))) time else fallback
    handle.deleteTimer(found - offset)
    listed.foreach(_ -= found)
    if (dueBy.exists(found <= _)) cancelled += ((key().copy(), found))
  }
}
