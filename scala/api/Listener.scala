package org.apache.spark.sql.rust.api

import scala.util.Try

import org.apache.spark.SparkContext
import org.apache.spark.scheduler.LiveListenerBus
import org.apache.spark.sql.rust.backend.Callback
import org.apache.spark.sql.streaming.{StreamingQueryListener, StreamingQueryManager}
import org.apache.spark.sql.streaming.StreamingQueryListener._

/** Passes a session's events to a Rust listener, from now until it is closed or its app ends. */
final class Listener(queries: StreamingQueryManager, callback: Callback)
    extends StreamingQueryListener
    with AutoCloseable {

  queries.addListener(this)
  callback.app.own(this)

  override def onQueryStarted(event: QueryStartedEvent): Unit = tell("started", event)
  override def onQueryProgress(event: QueryProgressEvent): Unit = tell("progress", event)
  override def onQueryIdle(event: QueryIdleEvent): Unit = tell("idle", event)
  override def onQueryTerminated(event: QueryTerminatedEvent): Unit = tell("terminated", event)

  // An interrupt that reached Spark's bus would make it drop this listener, or its whole queue.
  private def tell(kind: String, event: Event): Unit =
    try callback(Seq(kind, event))
    catch { case _: InterruptedException => }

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

  /** A listener can't wait for the queue that it is holding up. */
  def awaitDelivery(): Unit = if (!LiveListenerBus.withinListenerThread.value) {
    SparkContext.getActive.foreach(active => Try(active.listenerBus.waitUntilEmpty(DeliveryMillis)))
  }
}
