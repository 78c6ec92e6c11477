package org.apache.spark.sql.rust.api

import java.io.{ByteArrayOutputStream, IOException}

import org.apache.hadoop.fs.{FileAlreadyExistsException, FileStatus, FileUtil, Path}
import org.apache.hadoop.io.IOUtils

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.storage.SafeOverwrite
import org.apache.spark.util.Utils

/** A path in one of a session's file systems. Where Hadoop would answer `false`, this throws. */
final class HadoopFile(session: SparkSession, name: String) {
  private val conf = session.sessionState.newHadoopConf()
  private val path = new Path(name)
  private val system = path.getFileSystem(conf)

  def exists: Boolean = system.exists(path)

  def status: HadoopFile.Status = describe(system.getFileStatus(path))

  def list: Array[HadoopFile.Status] = system.listStatus(path).map(describe).sortBy(_.path)

  def glob: Array[HadoopFile.Status] =
    Option(system.globStatus(path)).toArray.flatten.map(describe).sortBy(_.path)

  def createFolder(): Unit = must(s"create the folder $path", system.mkdirs(path))

  def rename(to: String): Unit = {
    val target = vacant(to)
    // Hadoop's local file system falls back on copying, and would copy a folder into itself.
    val inside = target.system.makeQualified(target.path).toString.startsWith(s"${status.path}/")
    must(s"move $path to $to", !inside && system.rename(path, target.path))
  }

  def copy(to: String): Unit = {
    val target = vacant(to)
    must(
      s"copy $path to $to",
      FileUtil.copy(system, path, target.system, target.path, false, false, conf))
  }

  def delete(recursive: Boolean): Boolean = exists && {
    must(s"delete $path", system.delete(path, recursive))
    true
  }

  def read(): Array[Byte] = {
    if (status.len > HadoopFile.MostBytes) {
      throw new IOException(s"$path is too large to read whole; read it as a DataFrame")
    }
    val out = new ByteArrayOutputStream
    IOUtils.copyBytes(system.open(path), out, conf)
    out.toByteArray
  }

  def write(contents: Array[Byte]): Unit = {
    def writeTo(file: Path): Unit = Utils.tryWithResource(system.create(file))(_.write(contents))
    if (exists && !status.isDir) SafeOverwrite.throughDraft(system, path)(writeTo)
    else writeTo(path)
  }

  /** Given a folder that exists, Hadoop would put the source inside it. */
  private def vacant(name: String): HadoopFile = {
    val target = new HadoopFile(session, name)
    if (target.exists) throw new FileAlreadyExistsException(s"$name exists; delete it first")
    target
  }

  private def must(action: String, succeeded: Boolean): Unit =
    if (!succeeded) throw new IOException(s"could not $action")

  private def describe(file: FileStatus) = HadoopFile.Status(
    file.getPath.toString,
    file.getPath.getName,
    file.isDirectory,
    file.getLen,
    file.getModificationTime)
}

object HadoopFile {
  private val MostBytes = 1L << 30

  final case class Status(path: String, name: String, isDir: Boolean, len: Long, modified: Long)
}
