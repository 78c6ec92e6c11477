package org.apache.spark.sql.rust.api

import java.util.Locale

import scala.util.Try

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.execution.source.FormatRegistry
import org.apache.spark.sql.rust.storage.{FileFormats, HadoopPaths}

/** Gives the app's relative paths the meaning that they have in its own working folder. */
object AppPaths {

  /** The formats that take a folder, though Spark does not know them as file formats. */
  private val FolderFormats = Set("delta", "hudi", "statestore", "state-metadata")

  def resolve(session: SparkSession, cwd: String, path: String): String =
    HadoopPaths.resolve(session, cwd, path)

  /**
   * Chooses between the user's `text` and its `resolved` form. For a format that keeps no files,
   * the text may be a table's name, unless it starts with `./` or `../`.
   */
  def forFormat(
      session: SparkSession,
      format: Option[String],
      text: String,
      resolved: String): String = {
    val name = format.getOrElse(session.sessionState.conf.defaultDataSourceName)
    // A format that can't be found yet, such as Avro before its first use, fails in Spark's own call.
    def takesFiles = FolderFormats(name.toLowerCase(Locale.ROOT)) ||
      Try(FileFormats.lookUp(session, name).isDefined).getOrElse(true)
    def isPath =
      !FormatRegistry.isRust(session, name) && (text.matches("(?s)\\.\\.?/.*") || takesFiles)
    if (text != resolved && isPath) resolved else text
  }
}
