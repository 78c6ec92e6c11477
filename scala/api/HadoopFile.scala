package org.apache.spark.sql.rust.api

import java.io.{ByteArrayOutputStream, IOException}

import org.apache.hadoop.fs.{FileAlreadyExistsException, FileStatus, FileUtil, Path}
import org.apache.hadoop.io.IOUtils

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.storage.SafeOverwrite
import org.apache.spark.util.Utils

/**
 * A path in one of a session's file systems, behind Rust's `FileSystem`. Where Hadoop would return
 * `false`, this throws.
 */
final class HadoopFile(session: SparkSession, name: String) {
  private val conf = session.sessionState.newHadoopConf()
  private val path = new Path(name)
  private val fileSystem = path.getFileSystem(conf)

  def exists: Boolean = fileSystem.exists(path)

  def status: HadoopFile.Status = describe(fileSystem.getFileStatus(path))

  def list: Array[HadoopFile.Status] = fileSystem.listStatus(path).map(describe).sortBy(_.path)

  def glob: Array[HadoopFile.Status] =
    Option(fileSystem.globStatus(path)).toArray.flatten.map(describe).sortBy(_.path)

  def createFolder(): Unit = requireSuccess(s"create the folder $path", fileSystem.mkdirs(path))

  def rename(to: String): Unit = {
    val target = newTarget(to)
    // Hadoop's local file system falls back on copying, and would copy a folder into itself.
    val inside =
      target.fileSystem.makeQualified(target.path).toString.startsWith(s"${status.path}/")
    requireSuccess(s"move $path to $to", !inside && fileSystem.rename(path, target.path))
  }

  def copy(to: String): Unit = {
    val target = newTarget(to)
    requireSuccess(
      s"copy $path to $to",
      FileUtil.copy(fileSystem, path, target.fileSystem, target.path, false, false, conf))
  }

  def delete(recursive: Boolean): Boolean = exists && {
    requireSuccess(s"delete $path", fileSystem.delete(path, recursive))
    true
  }

  def read(): Array[Byte] = {
    if (status.len > HadoopFile.MaxReadBytes) {
      throw new IOException(s"$path is too large to read whole; read it as a DataFrame")
    }
    val out = new ByteArrayOutputStream
    IOUtils.copyBytes(fileSystem.open(path), out, conf)
    out.toByteArray
  }

  def write(contents: Array[Byte]): Unit = {
    def writeTo(file: Path): Unit =
      Utils.tryWithResource(fileSystem.create(file))(_.write(contents))
    if (exists && !status.isDir) SafeOverwrite.viaTemporaryPath(fileSystem, path)(writeTo)
    else writeTo(path)
  }

  /**
   * Returns a target that must not exist yet. Given an existing folder, Hadoop would put the source
   * inside it.
   */
  private def newTarget(name: String): HadoopFile = {
    val target = new HadoopFile(session, name)
    if (target.exists) throw new FileAlreadyExistsException(s"$name exists; delete it first")
    target
  }

  private def requireSuccess(action: String, succeeded: Boolean): Unit =
    if (!succeeded) throw new IOException(s"could not $action")

  private def describe(file: FileStatus) = HadoopFile.Status(
    file.getPath.toString,
    file.getPath.getName,
    file.isDirectory,
    file.getLen,
    file.getModificationTime)
}

object HadoopFile {
  private val MaxReadBytes = 1L << 30

  final case class Status(path: String, name: String, isDir: Boolean, len: Long, modified: Long)
}
