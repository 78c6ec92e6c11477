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

/** The files that some paths name, as bytes for a Rust worker to parse. */
final class FileParts(session: SparkSession, paths: Seq[String]) {
  import FileParts._

  private val conf = session.sessionState.newHadoopConf()
  private val files: Vector[Source] = {
    require(paths.nonEmpty, "there is no path to read; the list is empty")
    val codecs = new CompressionCodecFactory(conf)
    val all = paths.toVector.flatMap(list).map { file =>
      val name = file.getPath.getName.toLowerCase(Locale.ROOT)
      val isPacked = isZstd(name) || codecs.getCodec(new Path(s"/x${ending(name)}")) != null
      Source(file.getPath.toString, file.getLen, file.getModificationTime, isPacked)
    }
    all.distinct
  }

  /** At most `count` paths, evenly spaced, of files that are not empty if there are any. */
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

  /** Rows for `sniff/task.rs`. A partition is any number of whole files, or one part of a file. */
  def chunks(chunkBytes: Int, mayDivide: Boolean): DataFrame = {
    val groups = partitions(mayDivide)
    val shared = session.sparkContext.broadcast(new SerializableConfiguration(conf))
    val rows = session.sparkContext.parallelize(groups, groups.length.max(1)).flatMap { parts =>
      val reader = new Reader(shared.value.value, chunkBytes)
      parts.iterator.flatMap(reader.rows)
    }
    session.createDataFrame(rows, StructType.fromDDL(Columns))
  }

  /** Sizes them by the settings that Spark's own readers follow. */
  private def partitions(mayDivide: Boolean): Seq[Seq[Part]] = {
    val settings = session.sessionState.conf
    val cost = settings.filesOpenCostInBytes
    val tasks = settings.filesMinPartitionNum.getOrElse(session.sparkContext.defaultParallelism)
    val share = files.map(_.length + cost).sum / tasks
    // An even size keeps the parts of UTF-16 between its units.
    val size = settings.filesMaxPartitionBytes.min(share.max(cost)).max(2) / 2 * 2
    val groups = ArrayBuffer.empty[Vector[Part]]
    var room = 0L
    for (file <- files if file.length > 0) {
      if (mayDivide && !file.isPacked && file.length > size) {
        groups ++= (0L until file.length by size).map { start =>
          Vector(Part(file, start, if (start + size < file.length) start + size else Long.MaxValue))
        }
        room = 0
      } else {
        if (file.length > room) {
          groups += Vector.empty[Part]
          room = size
        }
        groups(groups.length - 1) = groups.last :+ Part(file, 0, Long.MaxValue)
        room -= file.length + cost
      }
    }
    groups.toVector
  }

  /** A path that exists is never a pattern, so a name may have brackets. */
  private def list(name: String): Seq[FileStatus] = {
    val path = new Path(name)
    val system = path.getFileSystem(conf)
    val found =
      if (system.exists(path)) Seq(system.getFileStatus(path))
      else Option(system.globStatus(path)).toSeq.flatMap(_.toSeq).filter(isShown)
    if (found.isEmpty) throw new FileNotFoundException(s"$name does not exist")
    val all = found.flatMap(within(system, _)).sortBy(_.getPath.toString)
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

  /** More than a worker reads beyond a part's end, which is a few records of the largest size. */
  private val Overrun = 80L << 20

  private def isShown(file: FileStatus) = !file.getPath.getName.matches("(?s)[._].*")
  private def ending(name: String) = name.drop(name.lastIndexOf('.').max(0)).filter(_ != ':')

  /** Hadoop's own codec for these needs a native library that Spark does not ship. */
  private def isZstd(name: String) = name.endsWith(".zst") || name.endsWith(".zstd")

  private def within(system: FileSystem, file: FileStatus): Seq[FileStatus] =
    if (!file.isDirectory) Seq(file)
    else system.listStatus(file.getPath).toSeq.filter(isShown).flatMap(within(system, _))

  private final case class Source(path: String, length: Long, modified: Long, isPacked: Boolean) {
    def open(conf: Configuration, offset: Long): InputStream = {
      val place = new Path(path)
      val system = place.getFileSystem(conf)
      val now = system.getFileStatus(place)
      if (now.getLen != length || now.getModificationTime != modified) {
        throw new IOException(s"$path has changed since it was sniffed; sniff it again")
      }
      val name = place.getName.toLowerCase(Locale.ROOT)
      val raw = system.open(place)
      try
        naming {
          if (offset > 0) raw.seek(offset)
          if (!isPacked || length == 0) raw
          else if (isZstd(name)) new ZstdInputStreamNoFinalizer(raw)
          else {
            val codecs = new CompressionCodecFactory(conf)
            codecs.getCodec(new Path(s"/x${ending(name)}")).createInputStream(raw)
          }
        }
      catch {
        case error: IOException =>
          raw.close()
          throw error
      }
    }

    /** Gives fewer than `bytes` only at the end. Java 8 has no `readNBytes`. */
    def read(in: InputStream, bytes: Int): Array[Byte] = naming {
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

    /** A codec's errors don't say which file is damaged. */
    private def naming[T](action: => T): T =
      try action
      catch {
        case error: IOException =>
          throw new IOException(s"could not read $path: ${error.getMessage}", error)
      }
  }

  private final case class Part(file: Source, start: Long, end: Long)

  /** Has one stream open at a time, and reads only as far as its rows are asked for. */
  private final class Reader(conf: Configuration, chunkBytes: Int) {
    private var stream: Option[InputStream] = None
    TaskContext.get().addTaskCompletionListener[Unit](_ => close())

    def rows(part: Part): Iterator[Row] = {
      def row(section: Int)(bytes: Array[Byte]) =
        Row(part.file.path, part.start, part.end, section, bytes)
      val limit = if (part.end == Long.MaxValue) part.end else part.end + Overrun
      if (part.start == 0) {
        chunks(part.file, 0, limit).zipWithIndex.map { case (bytes, i) =>
          row(if (i == 0) Head else Body)(bytes)
        }
      } else {
        val sections = Iterator((Head, 0L, 1L), (Body, part.start, limit), (Again, 0L, limit))
        sections.flatMap { case (kind, from, to) => chunks(part.file, from, to).map(row(kind)) }
      }
    }

    private def chunks(file: Source, from: Long, to: Long): Iterator[Array[Byte]] = {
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
