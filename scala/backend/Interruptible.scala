package org.apache.spark.sql.rust.backend

import java.util.concurrent.ConcurrentHashMap

import org.apache.spark.SparkContext

/** Work that is no job and may have no end. It is interrupted when its future or its app has gone. */
private[rust] object Interruptible {
  private val running = ConcurrentHashMap.newKeySet[Work]

  /** A thread that serves no app, such as a stream's, is interrupted by its own owner. */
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

  /** Ends the work of the threads that have this job tag. */
  def interrupt(tag: String): Unit = running.forEach(work => if (work.tags(tag)) work.close())

  private final class Work extends AutoCloseable {
    val tags: Set[String] = SparkContext.getActive.fold(Set.empty[String])(_.getJobTags())
    private val thread = Thread.currentThread
    private var isOver = false
    private var wasCut = false

    override def close(): Unit = synchronized {
      if (!isOver) {
        wasCut = true
        thread.interrupt()
      }
    }

    /** Leaves no interrupt of ours for the thread's next call. */
    def end(): Unit = synchronized {
      isOver = true
      if (wasCut) Thread.interrupted()
    }
  }
}
