package org.apache.spark.sql.rust.worker

import java.io.File

import scala.jdk.CollectionConverters._

import org.apache.spark.{SparkFiles, TaskContext}
import org.apache.spark.sql.rust.protocol.TaskDescription

/** Gathers what a worker is told as a task starts, for Rust's `TaskContext` and `SparkFiles`. */
private[worker] object TaskMetadata {
  def folders: Seq[String] =
    Seq(SparkFiles.get(""), SparkFiles.getRootDirectory()).map(new File(_).getAbsolutePath).distinct

  def describe(task: TaskContext): TaskDescription = {
    val keys = task.getLocalProperties.stringPropertyNames.asScala.toVector
    TaskDescription(
      partitionId = task.partitionId(),
      numPartitions = task.numPartitions(),
      stageId = task.stageId(),
      stageAttemptNumber = task.stageAttemptNumber(),
      attemptNumber = task.attemptNumber(),
      taskAttemptId = task.taskAttemptId(),
      cpus = task.cpus(),
      localProperties = keys.map(key => key -> task.getLocalProperty(key)),
      resources = task.resources().map { case (kind, info) => kind -> info.addresses.toSeq }
    )
  }
}
