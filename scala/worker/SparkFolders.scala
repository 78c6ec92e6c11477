package org.apache.spark.sql.rust.worker

import java.io.File

import org.apache.spark.SparkFiles

/** Where Spark puts the files that it brings to an executor. */
private[rust] object SparkFolders {

  /**
   * Spark 4 gives each session a folder of its own, and does not tell a task which. Files that were
   * added to the context are the same in all of them.
   */
  def all: Seq[File] = {
    val root = new File(SparkFiles.getRootDirectory()).getAbsoluteFile
    root +: Option(root.listFiles).toSeq.flatten.filter(_.getName.matches("[0-9a-f-]{36}")).sorted
  }
}
