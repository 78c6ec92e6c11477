package org.apache.spark.sql.rust.storage

import org.apache.hadoop.fs.Path

import org.apache.spark.sql.{SaveMode, SparkSession}
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.execution.datasources.InsertIntoHadoopFsRelationCommand

/**
 * Refuses to add files to a stream's output folder. Spark's readers take only the files that the
 * stream's log lists, so the new rows would never be read.
 */
private[rust] object RefuseAppendToStreamOutput extends Rule[LogicalPlan] {

  /** The subfolder in which a file sink logs the files of each batch. */
  val SinkLog = "_spark_metadata"

  override def apply(plan: LogicalPlan): LogicalPlan = plan match {
    case write: InsertIntoHadoopFsRelationCommand if keepsOtherFiles(write) && hasLog(write) =>
      throw new IllegalArgumentException(
        s"${write.outputPath} is a stream's output, where Spark reads only the files that the " +
          "stream wrote, so these rows would never be read; write them to another folder")
    case _ => plan
  }

  /** An overwrite of the whole folder removes the log too. */
  private def keepsOtherFiles(write: InsertIntoHadoopFsRelationCommand) =
    write.mode == SaveMode.Append || write.mode == SaveMode.Overwrite &&
      (write.dynamicPartitionOverwrite || write.staticPartitions.nonEmpty)

  private def hasLog(write: InsertIntoHadoopFsRelationCommand) = {
    val log = new Path(write.outputPath, SinkLog)
    def hadoopConf = SparkSession.active.sessionState.newHadoopConfWithOptions(write.options)
    !conf.fileStreamSinkMetadataIgnored && log.getFileSystem(hadoopConf).exists(log)
  }
}
