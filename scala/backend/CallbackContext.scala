package org.apache.spark.sql.rust.backend

import java.util.{Properties, UUID}

import scala.collection.mutable
import scala.util.Try

import org.apache.spark.SparkContext

/**
 * What one invocation of a callback shares with the app's other threads: the local properties of
 * the JVM thread that invoked it, such as a stream's job group and batch id, and its cancellation.
 *
 * A Rust thread inherits nothing from the thread that spawns it, and a pool's thread serves many
 * batches. So the context belongs to the handles of the callback's arguments and of all that is
 * derived from them, and a thread has it only for the length of a call that uses such a handle.
 */
final class CallbackContext private[rust] (private var arguments: Seq[AnyRef]) {
  import CallbackContext._

  private val tag = s"rust-callback-${UUID.randomUUID}"
  private val callers = mutable.Set.empty[Thread]
  private var hasHadCallers = false
  @volatile private var properties = JobProperties.current
  @volatile private var state: State = Running

  private[rust] def isArgument(value: AnyRef): Boolean = arguments.exists(_ eq value)

  /** Copies the calling thread's properties again, since the closure may have changed them. */
  private[rust] def refresh(): Unit = properties = JobProperties.current

  /** Runs a call from a thread other than the closure's own, with this context's properties. */
  private[rust] def run[T](body: => T): T = enter().fold(body) { borrowed =>
    try JobProperties.borrowing(borrowed)(body)
    finally
      synchronized {
        callers -= Thread.currentThread
        // An interrupt from `cancel` must not reach this thread's next call.
        if (state == Cancelled) Thread.interrupted()
        notifyAll()
      }
  }

  private def enter(): Option[Properties] = synchronized {
    state match {
      case Cancelled => throw abandoned
      case Completed => None
      case Running =>
        callers += Thread.currentThread
        hasHadCallers = true
        Some(JobProperties.withTag(properties, tag))
    }
  }

  /** The callback has succeeded. From now on its handles are ordinary ones. */
  private[rust] def complete(): Unit = synchronized(end(Completed))

  /** Interrupts the calls that are running, cancels their jobs, and refuses later calls. */
  private[rust] def cancel(): Unit = synchronized {
    if (state == Running) {
      end(Cancelled)
      callers.foreach(_.interrupt())
    }
    if (hasHadCallers) SparkContext.getActive.foreach(active => Try(active.cancelJobsWithTag(tag)))
  }

  /** Cancels, and returns only when no call is left that could still commit a write. */
  private[rust] def cancelAndWait(): Unit = synchronized {
    cancel()
    while (callers.nonEmpty) {
      try wait(CancelIntervalMillis)
      catch { case _: InterruptedException => }
      // Spark cancels only the jobs that have started, and one call may start several.
      cancel()
    }
  }

  /** A handle may be kept for long, and must not keep its batch alive. */
  private def end(last: State): Unit = {
    state = last
    arguments = Nil
    properties = new Properties
  }
}

private[rust] object CallbackContext {
  private val CancelIntervalMillis = 25L

  /**
   * For a call that uses the handles of several invocations, the context with the lowest `rank`
   * applies.
   */
  private sealed abstract class State(val rank: Int)
  private case object Running extends State(0)
  private case object Cancelled extends State(1)
  private case object Completed extends State(2)

  /**
   * The context that applies to all of this thread's calls, because it runs or serves the closure,
   * or an async action that the closure started.
   */
  val ofThread: ThreadLocal[Option[CallbackContext]] = ThreadLocal.withInitial(() => None)

  def mostActive(contexts: Seq[CallbackContext]): Option[CallbackContext] =
    if (contexts.isEmpty) None else Some(contexts.minBy(_.state.rank))

  def abandoned: InterruptedException = new InterruptedException(
    "the callback that this call belongs to was given up, because its query stopped or failed; " +
      "its batch runs again when the query resumes")
}
