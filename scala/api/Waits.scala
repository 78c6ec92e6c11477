package org.apache.spark.sql.rust.api

import org.apache.spark.sql.rust.backend.Interruptible
import org.apache.spark.sql.streaming.{StreamingQuery, StreamingQueryManager}

/** Waits that may have no end, and so are cut short when their future is dropped or their app ends. */
object Waits {
  def termination(query: StreamingQuery): Unit = Interruptible(query.awaitTermination())

  def termination(query: StreamingQuery, millis: Long): Boolean =
    Interruptible(query.awaitTermination(millis))

  def allAvailable(query: StreamingQuery): Unit = Interruptible(query.processAllAvailable())

  def anyTermination(queries: StreamingQueryManager): Unit =
    Interruptible(queries.awaitAnyTermination())

  def anyTermination(queries: StreamingQueryManager, millis: Long): Boolean =
    Interruptible(queries.awaitAnyTermination(millis))

  /** Ends the waits of the threads that have this job tag, for a stream or for a worker. */
  def interrupt(tag: String): Unit = Interruptible.interrupt(tag)
}
