package org.apache.spark.sql.rust.worker

import java.io.File

import scala.jdk.CollectionConverters._

import org.apache.spark.{SparkFiles, TaskContext}
import org.apache.spark.sql.rust.common.Bytes

/** What a worker is told as a task starts, for Rust's `TaskContext` and `SparkFiles`. */
private[worker] object TaskMetadata {
  def write(task: Option[TaskContext], out: Bytes): Unit = {
    val folders = Seq(SparkFiles.get(""), SparkFiles.getRootDirectory()).map(new File(_))
    out.list(folders.map(_.getAbsolutePath).distinct)(out.text)
    out.list(task.toSeq) { task =>
      out.int(task.partitionId())
      out.int(task.numPartitions())
      out.int(task.stageId())
      out.int(task.stageAttemptNumber())
      out.int(task.attemptNumber())
      out.long(task.taskAttemptId())
      out.int(task.cpus())
      out.list(task.getLocalProperties.stringPropertyNames.asScala) { key =>
        out.text(key)
        out.text(task.getLocalProperty(key))
      }
      out.list(task.resources()) { case (kind, resource) =>
        out.text(kind)
        out.list(resource.addresses.toSeq)(out.text)
      }
    }
  }
}
