package org.apache.spark.sql.rust.api

import org.apache.hadoop.fs.Path

import org.apache.spark.ml.util.MLWriter
import org.apache.spark.sql.{DataFrame, SparkSession}
import org.apache.spark.sql.execution.datasources.DataSourceUtils
import org.apache.spark.sql.rust.storage.{FileFormats, SafeOverwrite}
import org.apache.spark.sql.types.StructType

object Writes {

  /**
   * Gives `path` if the format can hold the frame. Before 4.2, Spark asks only after it has told the
   * commit protocol to delete, and a protocol other than ours does that at once.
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

  /** MLlib's own `overwrite` deletes the earlier model before it writes the new one. */
  def replaceModel(session: SparkSession, writer: MLWriter, path: String): Unit = {
    val target = new Path(path)
    val system = target.getFileSystem(session.sessionState.newHadoopConf())
    if (!system.exists(target)) writer.save(path)
    else {
      SafeOverwrite.throughDraft(system, target)(draft => writer.save(draft.toString))
      session.catalog.refreshByPath(path)
    }
  }
}
