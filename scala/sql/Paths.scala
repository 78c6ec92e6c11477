package org.apache.spark.sql.rust

import java.io.File

import org.apache.hadoop.fs.FileSystem

import org.apache.spark.sql.SparkSession

object Paths {

  /**
   * Starts a relative local path at the app's folder, which a debug backend does not share.
   * Where the default file system is not local, a relative path keeps its meaning there.
   */
  def resolve(session: SparkSession, cwd: String, path: String): String = {
    val isRelative =
      path.nonEmpty && !path.startsWith("/") && !path.matches("(?s)[A-Za-z][\\w+.-]*:/.*")
    def isLocal = FileSystem.getDefaultUri(session.sessionState.newHadoopConf()).getScheme == "file"
    def sharesFolder = new File(cwd) == new File("").getAbsoluteFile
    if (isRelative && !sharesFolder && isLocal) s"$cwd/$path" else path
  }
}
