package org.apache.spark.sql.rust.transfer

import java.util.{Properties, UUID}
import java.util.concurrent.LinkedBlockingQueue

import scala.util.Try

import org.apache.spark.SparkContext
import org.apache.spark.sql.execution.{QueryExecution, SQLExecution}
import org.apache.spark.sql.rust.backend.{App, ClosedOnRelease, JobProperties}

/**
 * The result of `to_local_iterator`: a query's batches, whose jobs run only as the app asks for
 * more.
 *
 * A job gets its session's settings, tags and artifacts from the SQL execution that surrounds it,
 * and an execution is a block on one thread. So the query has a thread of its own, which stays in
 * that block until the last batch is read, a job fails, or the app drops the iterator.
 */
private[rust] final class QueryIterator(query: QueryExecution)
    extends Batches
    with ClosedOnRelease {
  import QueryIterator._

  private val app = App.current
  private val context = query.sparkSession.sparkContext
  private val tag = s"rust-iterator-${UUID.randomUUID}"

  /**
   * Each request holds the local properties of the thread that wants the next batch. `None` ends
   * the query.
   */
  private val requests = new LinkedBlockingQueue[Option[Properties]]
  private val answers = new LinkedBlockingQueue[Either[Throwable, Array[Byte]]]

  app.own(this)
  private val thread = app.spawn("firesteel-iterator")(run())
  // The first answer says that the query has been planned.
  awaitAnswer()

  override def next(): Array[Byte] = synchronized {
    requests.put(Some(JobProperties.current))
    awaitAnswer()
  }

  override def close(): Unit = requests.put(None)

  private def awaitAnswer(): Array[Byte] = {
    val answer =
      try answers.take()
      catch {
        case interrupt: InterruptedException =>
          thread.interrupt()
          throw interrupt
      }
    answer.fold(throw _, identity)
  }

  private def run(): Unit =
    try {
      context.addJobTag(tag)
      val isComplete = SQLExecution.withNewExecutionId(query, Some(Action)) {
        query.executedPlan.resetMetrics()
        val partitions = new PartitionBatches(context)
        try serve(QueryResults.batchesOf(query)(partitions.of))
        finally partitions.close()
      }
      if (isComplete) Observer.report(query)
      answers.put(Right(null))
    } catch {
      case thrown: Throwable =>
        // An interrupt ends the wait for a job, and not the job.
        Try(context.cancelJobsWithTag(tag))
        answers.add(Left(thrown))
    } finally app.disown(this)

  /** Answers requests with batches, and returns whether the app read to the end. */
  private def serve(batches: Iterator[Array[Byte]]): Boolean = {
    val own = context.getLocalProperties
    def hasNextFor(reader: Properties) = {
      context.setLocalProperties(jobProperties(reader, own))
      try batches.hasNext
      finally context.setLocalProperties(own)
    }
    answers.put(Right(null))
    var request = requests.take()
    while (request.exists(hasNextFor)) {
      answers.put(Right(batches.next()))
      request = requests.take()
    }
    request.isDefined
  }
}

private object QueryIterator {
  val Action = "toLocalIterator"

  /**
   * Merges the properties for a job, so that the reading thread can also cancel it by its own job
   * group or tags.
   */
  private def jobProperties(reader: Properties, query: Properties): Properties = {
    val both = JobProperties.merged(query, reader)
    val group = SparkContext.SPARK_JOB_GROUP_ID
    Option(reader.getProperty(group)).foreach(both.setProperty(group, _))
    both
  }
}
