package org.apache.spark.sql.rust.execution

import java.util.UUID

import scala.collection.mutable
import scala.util.Try

import org.apache.spark.sql.{DataFrame, SaveMode, SQLContext}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.execution.SQLExecution
import org.apache.spark.sql.rust.WriterOfAnyType
import org.apache.spark.sql.sources.BaseRelation
import org.apache.spark.sql.types.StructType

/**
 * Writes through a Rust `DataSink`. It is a provider of Spark's first kind, which unlike the second
 * has every save mode and lets the function pull its rows.
 */
final class RustSink extends WriterOfAnyType {

  override def createRelation(
      context: SQLContext,
      mode: SaveMode,
      options: Map[String, String],
      data: DataFrame): BaseRelation = {
    val job = Sources
      .job(options, data.schema)
      .copy(id = UUID.randomUUID().toString, overwrites = mode == SaveMode.Overwrite)
    def refuse(problem: String) = throw new IllegalArgumentException(s"the sink `$job` $problem")
    if (Seq("__partition_columns", "__clustering_columns").exists(job.options.contains)) {
      refuse("takes no `partition_by` or `cluster_by`; repartition the frame, or pass an option")
    }
    val mayExist = mode == SaveMode.Append || mode == SaveMode.Overwrite
    if (mayExist || job.onDriver(FormatStep.Exists).isEmpty) write(job, data)
    else if (mode != SaveMode.Ignore) {
      refuse("says that its target already exists; choose the mode `Append` or `Overwrite`")
    }
    new BaseRelation {
      override def sqlContext: SQLContext = context
      override def schema: StructType = data.schema
    }
  }

  private def write(job: FormatJob, data: DataFrame): Unit = {
    val side = new FlowSide(data, Nil, data.schema.indices)
    val call = job.call(FormatStep.Write, Nil)
    val query = Flows.partitions(call, Seq(side), FormatJob.Results.json).queryExecution

    // Spark reports one attempt for each partition, however many ran.
    val byPartition = mutable.SortedMap.empty[Int, Array[Byte]]
    def written = byPartition.synchronized(byPartition.values.toVector)
    try {
      SQLExecution.withNewExecutionId(query, Some("save")) {
        val rows = query.executedPlan.execute()
        rows.context.runJob(
          rows,
          (results: Iterator[InternalRow]) => results.map(_.getBinary(0)).toVector.head,
          (i: Int, value: Array[Byte]) => byPartition.synchronized(byPartition(i) = value)
        )
      }
      job.onDriver(FormatStep.Commit, written)
    } catch {
      case failure: Throwable =>
        Try(job.onDriver(FormatStep.Abort, written)).failed.foreach(failure.addSuppressed)
        throw failure
    }
  }
}
