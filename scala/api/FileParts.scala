package org.apache.spark.sql.rust.api

import java.io.{FileNotFoundException, InputStream, IOException}
import java.util.{Arrays, Locale}

import scala.collection.mutable.ArrayBuffer

import com.github.luben.zstd.ZstdInputStreamNoFinalizer
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FileStatus, FileSystem, Path}
import org.apache.hadoop.io.compress.CompressionCodecFactory

import org.apache.spark.TaskContext
import org.apache.spark.sql.{DataFrame, Row, SparkSession}
import org.apache.spark.sql.types.StructType
import org.apache.spark.util.{SerializableConfiguration, Utils}

/**
 * Lists the files at some paths and splits them into byte ranges, for the CSV sniffer's Rust
 * workers to parse.
 */
final class FileParts(session: SparkSession, paths: Seq[String]) {
  import FileParts._

  private val conf = session.sessionState.newHadoopConf()
  private val files: Vector[ListedFile] = {
    require(paths.nonEmpty, "there is no path to read; the list is empty")
    val codecs = new CompressionCodecFactory(conf)
    val all = paths.toVector.flatMap(list).map { file =>
      val name = file.getPath.getName.toLowerCase(Locale.ROOT)
      val isCompressed = isZstd(name) || codecs.getCodec(new Path(s"/x${suffix(name)}")) != null
      ListedFile(file.getPath.toString, file.getLen, file.getModificationTime, isCompressed)
    }
    all.distinct
  }

  /**
   * Returns at most `count` paths, evenly spaced over the list. It prefers files that are not
   * empty.
   */
  def spread(count: Int): Array[String] = {
    val full = Some(files.filter(_.length > 0)).filter(_.nonEmpty).getOrElse(files.take(1))
    val taken = count.min(full.length)
    Array.tabulate(taken)(i => full((i.toLong * (full.length - 1) / (taken - 1).max(1)).toInt).path)
  }

  /** The first bytes of a file, decompressed. */
  def head(path: String, bytes: Int): Array[Byte] = {
    val file = files.find(_.path == path).get
    Utils.tryWithResource(file.open(conf, 0))(file.read(_, bytes))
  }

  /**
   * Returns the files' bytes as rows for `sniff/task.rs`. A partition is any number of whole files,
   * or one range of a file.
   */
  def chunks(chunkBytes: Int, maySplit: Boolean): DataFrame = {
    val groups = partitions(maySplit)
    val shared = session.sparkContext.broadcast(new SerializableConfiguration(conf))
    val rows = session.sparkContext.parallelize(groups, groups.length.max(1)).flatMap { ranges =>
      val reader = new Reader(shared.value.value, chunkBytes)
      ranges.iterator.flatMap(reader.rows)
    }
    session.createDataFrame(rows, StructType.fromDDL(Columns))
  }

  /** Groups the files into partitions, by the settings that Spark's own readers follow. */
  private def partitions(maySplit: Boolean): Seq[Seq[FileRange]] = {
    val settings = session.sessionState.conf
    val cost = settings.filesOpenCostInBytes
    val tasks = settings.filesMinPartitionNum.getOrElse(session.sparkContext.defaultParallelism)
    val share = files.map(_.length + cost).sum / tasks
    // An even size keeps a range from starting inside a UTF-16 code unit.
    val size = settings.filesMaxPartitionBytes.min(share.max(cost)).max(2) / 2 * 2
    val groups = ArrayBuffer.empty[Vector[FileRange]]
    var room = 0L
    for (file <- files if file.length > 0) {
      if (maySplit && !file.isCompressed && file.length > size) {
        groups ++= (0L until file.length by size).map { start =>
          Vector(
            FileRange(file, start, if (start + size < file.length) start + size else Long.MaxValue))
        }
        room = 0
      } else {
        if (file.length > room) {
          groups += Vector.empty[FileRange]
          room = size
        }
        groups(groups.length - 1) = groups.last :+ FileRange(file, 0, Long.MaxValue)
        room -= file.length + cost
      }
    }
    groups.toVector
  }

  /**
   * Lists the files at a path or a glob. A path that exists is never taken as a glob, so a name may
   * have brackets.
   */
  private def list(name: String): Seq[FileStatus] = {
    val path = new Path(name)
    val fileSystem = path.getFileSystem(conf)
    val found =
      if (fileSystem.exists(path)) Seq(fileSystem.getFileStatus(path))
      else Option(fileSystem.globStatus(path)).toSeq.flatMap(_.toSeq).filter(isVisible)
    if (found.isEmpty) throw new FileNotFoundException(s"$name does not exist")
    val all = found.flatMap(filesBelow(fileSystem, _)).sortBy(_.getPath.toString)
    if (all.isEmpty) throw new FileNotFoundException(s"$name holds no files")
    all
  }
}

object FileParts {
  private val Columns = "path STRING, start BIGINT, `end` BIGINT, section INT, bytes BINARY"

  /** The sections are as in `sniff/task.rs`. */
  private val Head = 0
  private val Body = 1
  private val Again = 2

  /**
   * An upper bound on how far a worker reads past a range's end, which is a few records of the
   * largest size.
   */
  private val Overrun = 80L << 20

  private def isVisible(file: FileStatus) = !file.getPath.getName.matches("(?s)[._].*")
  private def suffix(name: String) = name.drop(name.lastIndexOf('.').max(0)).filter(_ != ':')

  /** Hadoop's own codec for these needs a native library that Spark does not ship. */
  private def isZstd(name: String) = name.endsWith(".zst") || name.endsWith(".zstd")

  private def filesBelow(fileSystem: FileSystem, file: FileStatus): Seq[FileStatus] =
    if (!file.isDirectory) Seq(file)
    else
      fileSystem.listStatus(file.getPath).toSeq.filter(isVisible).flatMap(filesBelow(fileSystem, _))

  /** A file as it was when it was listed. */
  private final case class ListedFile(
      path: String,
      length: Long,
      modified: Long,
      isCompressed: Boolean) {
    def open(conf: Configuration, offset: Long): InputStream = {
      val location = new Path(path)
      val fileSystem = location.getFileSystem(conf)
      val now = fileSystem.getFileStatus(location)
      if (now.getLen != length || now.getModificationTime != modified) {
        throw new IOException(s"$path has changed since it was sniffed; sniff it again")
      }
      val name = location.getName.toLowerCase(Locale.ROOT)
      val raw = fileSystem.open(location)
      try
        withPathInErrors {
          if (offset > 0) raw.seek(offset)
          if (!isCompressed || length == 0) raw
          else if (isZstd(name)) new ZstdInputStreamNoFinalizer(raw)
          else {
            val codecs = new CompressionCodecFactory(conf)
            codecs.getCodec(new Path(s"/x${suffix(name)}")).createInputStream(raw)
          }
        }
      catch {
        case error: IOException =>
          raw.close()
          throw error
      }
    }

    /** Reads `bytes` bytes, or fewer at the end of the file. Java 8 has no `readNBytes`. */
    def read(in: InputStream, bytes: Int): Array[Byte] = withPathInErrors {
      var buffer = new Array[Byte](bytes.min(1 << 20))
      var filled = 0
      var count = 0
      while (count >= 0 && filled < bytes) {
        if (filled == buffer.length) buffer = Arrays.copyOf(buffer, bytes.min(filled * 2))
        count = in.read(buffer, filled, buffer.length - filled)
        filled += count.max(0)
      }
      if (filled == buffer.length) buffer else Arrays.copyOf(buffer, filled)
    }

    /** Adds the path to an error, since a codec does not say which file is damaged. */
    private def withPathInErrors[T](action: => T): T =
      try action
      catch {
        case error: IOException =>
          throw new IOException(s"could not read $path: ${error.getMessage}", error)
      }
  }

  /** A byte range of a file. An `end` of `Long.MaxValue` means the end of the file. */
  private final case class FileRange(file: ListedFile, start: Long, end: Long)

  /** Reads ranges lazily for one task, with one stream open at a time. */
  private final class Reader(conf: Configuration, chunkBytes: Int) {
    private var stream: Option[InputStream] = None
    TaskContext.get().addTaskCompletionListener[Unit](_ => close())

    def rows(range: FileRange): Iterator[Row] = {
      def row(section: Int)(bytes: Array[Byte]) =
        Row(range.file.path, range.start, range.end, section, bytes)
      val limit = if (range.end == Long.MaxValue) range.end else range.end + Overrun
      if (range.start == 0) {
        chunks(range.file, 0, limit).zipWithIndex.map { case (bytes, i) =>
          row(if (i == 0) Head else Body)(bytes)
        }
      } else {
        val sections = Iterator((Head, 0L, 1L), (Body, range.start, limit), (Again, 0L, limit))
        sections.flatMap { case (kind, from, to) => chunks(range.file, from, to).map(row(kind)) }
      }
    }

    private def chunks(file: ListedFile, from: Long, to: Long): Iterator[Array[Byte]] = {
      close()
      val in = file.open(conf, from)
      stream = Some(in)
      val offsets = Iterator.iterate(from)(_ + chunkBytes).takeWhile(_ < to)
      offsets.map(_ => file.read(in, chunkBytes)).takeWhile(_.nonEmpty)
    }

    private def close(): Unit = {
      stream.foreach(_.close())
      stream = None
    }
  }
}
