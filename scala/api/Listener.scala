package org.apache.spark.sql.rust.api

import scala.util.Try

import org.apache.spark.SparkContext
import org.apache.spark.scheduler.LiveListenerBus
import org.apache.spark.sql.rust.backend.Callback
import org.apache.spark.sql.streaming.{StreamingQueryListener, StreamingQueryManager}
import org.apache.spark.sql.streaming.StreamingQueryListener._

/** Passes a session's streaming events to a Rust listener, until it is closed or its app ends. */
final class Listener(queries: StreamingQueryManager, callback: Callback)
    extends StreamingQueryListener
    with AutoCloseable {

  queries.addListener(this)
  callback.app.own(this)

  override def onQueryStarted(event: QueryStartedEvent): Unit = forward("started", event)
  override def onQueryProgress(event: QueryProgressEvent): Unit = forward("progress", event)
  override def onQueryIdle(event: QueryIdleEvent): Unit = forward("idle", event)
  override def onQueryTerminated(event: QueryTerminatedEvent): Unit = forward("terminated", event)

  // An interrupt that reached Spark's bus would make it drop this listener, or its whole queue.
  private def forward(kind: String, event: Event): Unit =
    try callback(Seq(kind, event))
    catch { case _: InterruptedException => }

  /** Delivers the events that are queued, and then closes. */
  def remove(): Unit = {
    Listener.awaitDelivery()
    close()
  }

  override def close(): Unit = {
    queries.removeListener(this)
    callback.close()
    callback.app.disown(this)
  }
}

private object Listener {
  private val DeliveryMillis = 10000L

  /**
   * Waits until queued events have been delivered, unless a listener calls this, which would wait
   * for itself.
   */
  def awaitDelivery(): Unit = if (!LiveListenerBus.withinListenerThread.value) {
    SparkContext.getActive.foreach(active => Try(active.listenerBus.waitUntilEmpty(DeliveryMillis)))
  }
}
