package org.apache.spark.sql.rust.backend

import java.util.concurrent.ConcurrentHashMap

import org.apache.spark.SparkContext

/**
 * Runs blocking work that is not a Spark job and may never end. Its thread is interrupted when its
 * Rust future is dropped or its app ends.
 */
private[rust] object Interruptible {
  private val running = ConcurrentHashMap.newKeySet[Work]

  /**
   * A thread that serves no app, such as a stream's, just runs `body`: its own owner interrupts it.
   */
  def apply[T](body: => T): T = Option(App.current).fold(body) { app =>
    val work = new Work
    running.add(work)
    try {
      app.own(work)
      body
    } finally {
      work.end()
      running.remove(work)
      app.disown(work)
    }
  }

  /** Interrupts the work of the threads that have this job tag. */
  def interrupt(tag: String): Unit = running.forEach(work => if (work.tags(tag)) work.close())

  private final class Work extends AutoCloseable {
    val tags: Set[String] = SparkContext.getActive.fold(Set.empty[String])(_.getJobTags())
    private val thread = Thread.currentThread
    private var isOver = false
    private var wasInterrupted = false

    override def close(): Unit = synchronized {
      if (!isOver) {
        wasInterrupted = true
        thread.interrupt()
      }
    }

    /** Clears any interrupt of ours, so that it does not reach the thread's next call. */
    def end(): Unit = synchronized {
      isOver = true
      if (wasInterrupted) Thread.interrupted()
    }
  }
}
