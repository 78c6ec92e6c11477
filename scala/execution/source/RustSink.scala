package org.apache.spark.sql.rust.execution.source

import java.io.IOException
import java.util.UUID

import scala.collection.mutable
import scala.util.Try
import scala.util.control.NonFatal

import org.apache.hadoop.fs.{Path, UnsupportedFileSystemException}

import org.apache.spark.sql.{DataFrame, SaveMode, SparkSession, SQLContext}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.execution.SQLExecution
import org.apache.spark.sql.rust.common.FrameReader
import org.apache.spark.sql.rust.execution.flow.{FlowPlans, FlowScope, FlowSide}
import org.apache.spark.sql.rust.protocol.{FormatMethod, SinkTarget}
import org.apache.spark.sql.rust.shims.WriterOfAnyType
import org.apache.spark.sql.rust.storage.{PendingWrites, SafeOverwrite}
import org.apache.spark.sql.sources.BaseRelation
import org.apache.spark.sql.types.StructType

/**
 * Writes through a Rust `DataSink`. It uses Spark's data source API V1, which unlike V2 has every
 * save mode and lets the function pull its rows.
 */
final class RustSink extends WriterOfAnyType {

  override def createRelation(
      context: SQLContext,
      mode: SaveMode,
      options: Map[String, String],
      data: DataFrame): BaseRelation = {
    val job = FormatRegistry
      .job(options, data.schema)
      .copy(id = UUID.randomUUID().toString, overwrites = mode == SaveMode.Overwrite)
    def refuse(problem: String) = throw new IllegalArgumentException(s"the sink `$job` $problem")
    if (Seq("__partition_columns", "__clustering_columns").exists(job.options.contains)) {
      refuse("takes no `partition_by` or `cluster_by`; repartition the frame, or pass an option")
    }
    val mayExist = mode == SaveMode.Append || mode == SaveMode.Overwrite
    if (mayExist || !exists(job, data.sparkSession)) write(job, data)
    else if (mode != SaveMode.Ignore) {
      refuse("has a target that already exists; choose the mode `Append` or `Overwrite`")
    }
    new BaseRelation {
      override def sqlContext: SQLContext = context
      override def schema: StructType = data.schema
    }
  }

  private def exists(job: FormatJob, session: SparkSession): Boolean =
    SinkTarget.read(FrameReader.of(job.onDriver(FormatMethod.Exists).head)) match {
      case SinkTarget.Absent => false
      case SinkTarget.Exists => true
      case SinkTarget.Remote(uri) => existsInHadoop(job, session, uri)
    }

  /**
   * A URI with no file system, such as a database's, counts as absent. So does HTTP, for which
   * Hadoop always says yes.
   */
  private def existsInHadoop(job: FormatJob, session: SparkSession, uri: String): Boolean =
    !uri.matches("(?is)https?:.*") && {
      try {
        val path = new Path(uri)
        path.getFileSystem(session.sessionState.newHadoopConf()).exists(path)
      } catch {
        case _: UnsupportedFileSystemException => false
        case NonFatal(cause) =>
          throw new IOException(
            s"Spark can't tell whether the target of the sink `$job` exists; implement the sink's " +
              "`exists`, or choose the mode `Append` or `Overwrite`",
            cause)
      }
    }

  /** Writes each partition in a task, and then commits or aborts on the driver. */
  private def write(job: FormatJob, data: DataFrame): Unit = {
    val side = new FlowSide(data, Nil, data.schema.indices)
    val call = job.call(FormatMethod.Write)
    val query =
      FlowPlans.frame(call, FlowScope.Partitions, Seq(side), FormatJob.Results.json).queryExecution
    val context = data.sparkSession.sparkContext
    val tag = s"firesteel-sink-${job.id}"
    def cancel(): Unit = context.cancelJobsWithTag(tag)

    // Spark reports one attempt for each partition, however many ran.
    val byPartition = mutable.SortedMap.empty[Int, Array[Byte]]
    def written = byPartition.synchronized(byPartition.values.toVector)
    PendingWrites.runCancellable(() => cancel()) {
      context.addJobTag(tag)
      try {
        SQLExecution.withNewExecutionId(query, Some("save")) {
          context.runJob(
            query.executedPlan.execute(),
            (results: Iterator[InternalRow]) => results.map(_.getBinary(0)).toVector.head,
            (i: Int, value: Array[Byte]) => byPartition.synchronized(byPartition(i) = value)
          )
        }
        job.onDriver(FormatMethod.Commit(written))
      } catch {
        case failure: Throwable =>
          SafeOverwrite.withoutInterrupt {
            // An interrupt ends only the wait for the job, whose tasks would go on writing.
            Try(cancel())
            Try(job.onDriver(FormatMethod.Abort(written))).failed.foreach(failure.addSuppressed)
          }
          throw failure
      } finally context.removeJobTag(tag)
    }
    CachedSources.refresh(data.sparkSession, job)
  }
}
