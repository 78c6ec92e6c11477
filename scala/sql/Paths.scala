package org.apache.spark.sql.rust

import java.io.File
import java.util.Locale

import scala.util.Try

import org.apache.hadoop.fs.{FileSystem, Path}

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.execution.source.Sources

object Paths {

  /** The formats that take a folder, though Spark does not know them as file formats. */
  private val FolderFormats = Set("delta", "hudi", "statestore", "state-metadata")

  /**
   * Starts a relative local path at the app's folder, which a debug backend does not share.
   * Where the default file system is not local, a relative path keeps its meaning there.
   */
  def resolve(session: SparkSession, cwd: String, path: String): String = {
    def isLocal = FileSystem.getDefaultUri(session.sessionState.newHadoopConf()).getScheme == "file"
    def sharesFolder = new File(cwd) == new File("").getAbsoluteFile
    if (path.nonEmpty && isRelative(path) && !sharesFolder && isLocal) s"$cwd/$path" else path
  }

  /** Whether `path` is neither absolute nor a URI. */
  private[rust] def isRelative(path: String): Boolean =
    !path.startsWith("/") && !path.matches("(?s)[A-Za-z][\\w+.-]*:/.*")

  /**
   * Chooses between the user's `text` and its `resolved` form. To a format that does not keep files,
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
      Try(Writes.fileFormat(session, name).isDefined).getOrElse(true)
    def isPath = !Sources.isRust(session, name) && (text.matches("(?s)\\.\\.?/.*") || takesFiles)
    if (text != resolved && isPath) resolved else text
  }

  /** Whether `inner` is below `outer`. Both must be qualified. */
  private[rust] def isInside(inner: Path, outer: Path): Boolean =
    Iterator.iterate(inner.getParent)(_.getParent).takeWhile(_ != null).contains(outer)
}
