package org.apache.spark.sql.rust.api

import org.apache.spark.sql.rust.backend.Interruptible
import org.apache.spark.sql.streaming.{StreamingQuery, StreamingQueryManager}

/**
 * Blocking calls on streams that may never return. Each is interrupted when its Rust future is
 * dropped or its app ends.
 */
object Waits {
  def termination(query: StreamingQuery): Unit = Interruptible(query.awaitTermination())

  def termination(query: StreamingQuery, millis: Long): Boolean =
    Interruptible(query.awaitTermination(millis))

  def allAvailable(query: StreamingQuery): Unit = Interruptible(query.processAllAvailable())

  def anyTermination(queries: StreamingQueryManager): Unit =
    Interruptible(queries.awaitAnyTermination())

  def anyTermination(queries: StreamingQueryManager, millis: Long): Boolean =
    Interruptible(queries.awaitAnyTermination(millis))

  /** Interrupts the threads with this job tag that are waiting for a stream or for a worker. */
  def interrupt(tag: String): Unit = Interruptible.interrupt(tag)
}
