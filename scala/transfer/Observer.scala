package org.apache.spark.sql.rust.transfer

import java.util.{Collections, UUID}

import scala.concurrent.duration._
import scala.util.Try

import org.apache.spark.sql.{DataFrame, Row, SparkSession}
import org.apache.spark.sql.execution.QueryExecution
import org.apache.spark.sql.util.QueryExecutionListener

/**
 * Captures the metrics of `observe`. It replaces Spark's `Observation`, which would wait for ever
 * if no action has run.
 */
final class Observer(session: SparkSession) extends QueryExecutionListener {
  val name: String = UUID.randomUUID.toString
  @volatile private var observed = Option.empty[Row]

  def listen(): Unit = session.listenerManager.register(this)

  override def onSuccess(action: String, query: QueryExecution, nanos: Long): Unit =
    // An iterator's execution also succeeds when it is dropped half read, so it calls `report`
    // itself.
    if (action != QueryIterator.Action) record(query)

  private def record(query: QueryExecution): Unit = synchronized {
    if (observed.isEmpty) {
      observed = query.observedMetrics.get(name)
      if (observed.nonEmpty) session.listenerManager.unregister(this)
    }
  }

  override def onFailure(action: String, query: QueryExecution, error: Exception): Unit = ()

  /**
   * Returns the metrics as one row, if an action has run. A finished action has only queued its
   * event, so this waits for the listener bus.
   */
  def metrics: Option[DataFrame] = {
    val deadline = 1.minute.fromNow
    def delivered = Try(session.sparkContext.listenerBus.waitUntilEmpty(50)).isSuccess
    while (observed.isEmpty && deadline.hasTimeLeft() && !delivered) {}
    observed.map(row => session.createDataFrame(Collections.singletonList(row), row.schema))
  }
}

object Observer {

  /** Passes the metrics of a query that has been read to its end to the session's observers. */
  private[rust] def report(query: QueryExecution): Unit =
    query.sparkSession.listenerManager.listListeners().foreach {
      case observer: Observer => observer.record(query)
      case _ =>
    }
}
