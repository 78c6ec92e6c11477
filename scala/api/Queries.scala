package org.apache.spark.sql.rust.api

import java.util.{Collections, UUID}

import scala.jdk.CollectionConverters._

import org.apache.spark.sql.{DataFrame, Row, SparkSession}
import org.apache.spark.sql.rust.backend.{App, Callback, Jobs}
import org.apache.spark.sql.rust.common.Threads
import org.apache.spark.sql.rust.streaming.StateCommitCheck
import org.apache.spark.sql.streaming.{DataStreamWriter, StreamingQuery}
import org.apache.spark.sql.streaming.{StreamingQueryException, StreamingQueryProgress}

/** Ties streaming queries to the app that starts them, and connects them to its callbacks. */
object Queries {

  /**
   * Makes the query stop when the app ends, in whichever session it runs. When the query ends,
   * `sink` is closed.
   */
  def own(query: StreamingQuery, sink: Option[Callback]): StreamingQuery = {
    val (app, running) = (App.current, new Running(query))
    app.own(running)
    Threads.daemon(s"firesteel-query-${query.runId}") {
      try query.awaitTermination()
      catch { case _: StreamingQueryException => }
      finally {
        app.disown(running)
        sink.foreach(_.close())
      }
    }
    query
  }

  /**
   * Makes a Rust closure the stream's sink. It is called with the session, the batch and the
   * batch's id.
   */
  def foreachBatch(writer: DataStreamWriter[Row], sink: Callback): DataStreamWriter[Row] =
    writer.foreachBatch { (batch: DataFrame, id: Long) =>
      val session = batch.sparkSession
      val queryId = UUID.fromString(session.sparkContext.getLocalProperty(Jobs.Stream))
      val query = Option(session.sharedState.activeStreamingQueries.get(queryId))
      try
        StateCommitCheck.around(batch, id) { rows =>
          sink(Seq(session, rows, Long.box(id)), () => query.exists(!_.isActive))
        }
      catch {
        // The app has ended. Spark takes an interrupt for a failure unless the query has been stopped.
        case interrupt: InterruptedException if sink.isClosed =>
          query.foreach(stop)
          throw interrupt
      }
    }

  /** Ends the app's queries and listeners. Without a context, an idle query would go on for ever. */
  def stopAll(): Unit = {
    App.current.closeAll(classOf[Running])
    if (App.current.owns(classOf[Listener])) Listener.awaitDelivery()
    App.current.closeAll(classOf[Listener])
  }

  /**
   * Stops a query. On the query's own thread it starts another thread to do so. Otherwise it would
   * wait for its own end, and Spark drops the interrupt that breaks that wait if another thread is
   * stopping the query too.
   */
  def stop(query: StreamingQuery): Unit =
    if (query.sparkSession.sparkContext.getLocalProperty(Jobs.Stream) != query.id.toString) {
      query.stop()
    } else {
      val stopper = Threads.daemon(s"firesteel-query-stop-${query.runId}")(query.stop())
      while (query.isActive && stopper.isAlive) Thread.`yield`()
    }

  /** Throws a query's stored exception, so that it reaches the app as any other error does. */
  def raise(thrown: Throwable): Unit = throw thrown

  /** The observed metrics of a progress report, each as a frame of one row. */
  def observed(session: SparkSession, report: StreamingQueryProgress): Map[String, DataFrame] =
    Option(report.observedMetrics).toSeq.flatMap(_.asScala).toMap.map { case (name, row) =>
      name -> session.createDataFrame(Collections.singletonList(row), row.schema)
    }

  private final class Running(query: StreamingQuery) extends AutoCloseable {
    override def close(): Unit = stop(query)
  }
}
