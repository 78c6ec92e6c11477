package org.apache.spark.sql.rust

import org.apache.hadoop.fs.Path

import org.apache.spark.ml.util.MLWriter
import org.apache.spark.sql.{DataFrame, SparkSession}
import org.apache.spark.sql.execution.datasources.{DataSource, DataSourceUtils, FileFormat}
import org.apache.spark.sql.execution.datasources.v2.FileDataSourceV2
import org.apache.spark.sql.types.StructType

object Writes {

  /** Gives a session the commit protocol and the rules that keep stored data safe. */
  private[rust] def install(session: SparkSession): SparkSession = synchronized {
    val hooks = session.experimental
    val rules = Seq(DeltaRestore, KeepInput, KeepTableFolder, KeepRowsVisible)
    hooks.extraOptimizations ++= rules.filterNot(hooks.extraOptimizations.contains)
    OverwriteProtocol.install(session)
  }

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
    fileFormat(session, name).foreach(DataSourceUtils.verifySchema(_, StructType(inFiles)))
    path
  }

  /** MLlib's own `overwrite` deletes the earlier model before it writes the new one. */
  def replaceModel(session: SparkSession, writer: MLWriter, path: String): Unit = {
    val target = new Path(path)
    val system = target.getFileSystem(session.sessionState.newHadoopConf())
    if (!system.exists(target)) writer.save(path)
    else {
      Replacement.throughDraft(system, target)(draft => writer.save(draft.toString))
      session.catalog.refreshByPath(path)
    }
  }

  private[rust] def fileFormat(session: SparkSession, name: String): Option[FileFormat] =
    DataSource
      .lookupDataSource(name, session.sessionState.conf)
      .getConstructor()
      .newInstance() match {
      case v2: FileDataSourceV2 => Some(v2.fallbackFileFormat.getConstructor().newInstance())
      case v1: FileFormat => Some(v1)
      case _ => None
    }
}
