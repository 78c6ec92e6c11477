package org.apache.spark.sql.rust.storage

import java.io.File

import org.apache.hadoop.fs.{FileSystem, Path}

import org.apache.spark.sql.SparkSession

/** Compares and resolves the paths of Hadoop's file systems. */
private[rust] object HadoopPaths {

  /**
   * Resolves a relative local path against the app's working folder `cwd`, which a debug backend
   * does not share. If the default file system is not local, the path is left for that to resolve.
   */
  def resolve(session: SparkSession, cwd: String, path: String): String = {
    def isLocal = FileSystem.getDefaultUri(session.sessionState.newHadoopConf()).getScheme == "file"
    def sharesFolder = new File(cwd) == new File("").getAbsoluteFile
    if (path.nonEmpty && isRelative(path) && !sharesFolder && isLocal) s"$cwd/$path" else path
  }

  /** Whether `path` is neither absolute nor a URI. */
  def isRelative(path: String): Boolean =
    !path.startsWith("/") && !path.matches("(?s)[A-Za-z][\\w+.-]*:/.*")

  /** Whether `inner` is below `outer`. Both must be qualified. */
  def isInside(inner: Path, outer: Path): Boolean =
    Iterator.iterate(inner.getParent)(_.getParent).takeWhile(_ != null).contains(outer)
}
