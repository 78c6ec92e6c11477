package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.SparkContext
import org.apache.spark.sql.execution.metric.{SQLMetric, SQLMetrics}

/** The SQL metrics that an operator with a worker shows in the Spark UI. */
private[rust] final case class WorkerMetrics(metrics: Map[String, SQLMetric]) {

  def record(rows: Long, sent: Long, received: Long, nanos: Long): Unit = {
    metrics("numOutputRows").add(rows)
    metrics("bytesSent").add(sent)
    metrics("bytesReceived").add(received)
    metrics("workerTime").add(nanos)
  }
}

private[rust] object WorkerMetrics {
  def create(context: SparkContext, unit: String = "output rows"): Map[String, SQLMetric] = Map(
    "numOutputRows" -> SQLMetrics.createMetric(context, s"number of $unit"),
    "bytesSent" -> SQLMetrics.createSizeMetric(context, "data sent to Rust workers"),
    "bytesReceived" -> SQLMetrics.createSizeMetric(context, "data returned from Rust workers"),
    "workerTime" -> SQLMetrics.createNanoTimingMetric(context, "time in Rust workers")
  )
}
