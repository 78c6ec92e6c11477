package org.apache.spark.sql.rust.api

import org.apache.hadoop.fs.Path

import org.apache.spark.ml.util.MLWriter
import org.apache.spark.sql.{DataFrame, SparkSession}
import org.apache.spark.sql.execution.datasources.DataSourceUtils
import org.apache.spark.sql.rust.storage.{FileFormats, SafeOverwrite}
import org.apache.spark.sql.types.StructType

/** Keeps a failed overwrite of files or of a model from losing the old output. */
object Writes {

  /**
   * Returns `path` if the format supports the frame's types. Before 4.2, Spark checks that only
   * after it has told the commit protocol to delete the old output, which a protocol other than
   * ours does at once.
   */
  def checked(
      path: String,
      frame: DataFrame,
      format: Option[String],
      partitions: Seq[String]): String = {
    val session = frame.sparkSession
    val name = format.getOrElse(session.sessionState.conf.defaultDataSourceName)
    val inFiles = frame.schema.filterNot(field => partitions.exists(_.equalsIgnoreCase(field.name)))
    FileFormats.lookUp(session, name).foreach(DataSourceUtils.verifySchema(_, StructType(inFiles)))
    path
  }

  /**
   * Overwrites a saved model through a temporary folder. MLlib's own `overwrite` deletes the old
   * model first.
   */
  def replaceModel(session: SparkSession, writer: MLWriter, path: String): Unit = {
    val target = new Path(path)
    val fileSystem = target.getFileSystem(session.sessionState.newHadoopConf())
    if (!fileSystem.exists(target)) writer.save(path)
    else {
      SafeOverwrite.viaTemporaryPath(fileSystem, target)(draft => writer.save(draft.toString))
      session.catalog.refreshByPath(path)
    }
  }
}
