package org.apache.spark.sql.rust.api

import java.io.FileNotFoundException

import scala.util.Try

import org.apache.hadoop.fs.Path

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.TableIdentifier
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.shims.StreamShim
import org.apache.spark.sql.rust.storage.FileFormats
import org.apache.spark.sql.rust.storage.RefuseAppendToStreamOutput.SinkLog
import org.apache.spark.sql.rust.streaming.WriterFields

/**
 * Refuses a stream that would lose rows in its output folder.
 *
 * Spark's file sink keeps a log of batch ids in the folder. It skips each batch whose id is not past
 * that log's last, whichever query wrote it, and Spark's readers take only the files that it lists.
 */
object FileSinkCheck {
  private val LogEntry = """(\d+)(?:\.compact)?""".r

  /** Matches the sink's `toString`, since its class has no getter for its folder. */
  private val FileSink = """(?s)FileSink\[(.*)\]""".r

  /** Returns `writer` if it may be started with this `path` or `table`, and otherwise throws. */
  def checked(
      writer: StreamShim.Writer,
      session: SparkSession,
      path: Option[String],
      table: Option[String]): StreamShim.Writer = {
    val format = WriterFields.format(writer)
    val options = WriterFields.options(writer)
    if (writesFiles(session, format)) {
      val output = table.flatMap(locationOf(session, _)).orElse(path).orElse(options.get("path"))
      output.foreach { folder =>
        val checkpoint = checkpointOf(session, options)
        checkNoOtherQueryWrites(session, new Path(folder), checkpoint)
        checkBatchIds(session, new Path(folder), checkpoint)
        checkNoRowsAreHidden(session, new Path(folder), format, options)
      }
    }
    writer
  }

  /**
   * A failed lookup counts as false: Spark reports an unknown format itself, and `memory` and
   * `foreach` have no class.
   */
  private def writesFiles(session: SparkSession, format: String): Boolean =
    Try(FileFormats.lookUp(session, format).isDefined).getOrElse(false)

  /** Only a table of the session's own catalog is written by the file sink. */
  private def locationOf(session: SparkSession, name: String): Option[String] =
    Some(name).filter(session.catalog.tableExists).map(session.catalog.getTable).collect {
      case table if table.catalog == "spark_catalog" && table.tableType != "VIEW" =>
        val id = TableIdentifier(table.name, table.namespace.headOption)
        new Path(session.sessionState.catalog.getTableMetadata(id).location).toString
    }

  /**
   * The query's checkpoint, if it can have an old one. Under the session's default folder, a query
   * without a name always gets a new one.
   */
  private def checkpointOf(session: SparkSession, options: CaseInsensitiveMap[String]) =
    options.get("checkpointLocation").map(new Path(_)).orElse {
      val root = session.sessionState.conf.getConf(SQLConf.CHECKPOINT_LOCATION)
      root.flatMap(folder => options.get("queryName").map(new Path(folder, _)))
    }

  /**
   * Checks the running queries, which may have no batch in the log yet. One with the same
   * checkpoint is fine, since Spark replaces it.
   */
  private def checkNoOtherQueryWrites(
      session: SparkSession,
      output: Path,
      checkpoint: Option[Path]): Unit = {
    def qualified(path: Path) =
      path.getFileSystem(session.sessionState.newHadoopConf()).makeQualified(path)
    session.sharedState.activeStreamingQueries.values.forEach { query =>
      def isResumed = checkpoint.map(qualified).contains(new Path(query.resolvedCheckpointRoot))
      query.sink.toString match {
        case FileSink(folder) if qualified(new Path(folder)) == qualified(output) && !isResumed =>
          throw new IllegalArgumentException(
            s"the running query ${query.id} writes to $output, and Spark would drop the batches " +
              "of one of the two; write to a new folder, or `union` the streams")
        case _ =>
      }
    }
  }

  /**
   * Checks that the checkpoint belongs to the sink's log. A batch is in its checkpoint's `offsets`
   * before it is in that log, even after a crash.
   */
  private def checkBatchIds(session: SparkSession, output: Path, checkpoint: Option[Path]): Unit = {
    def lastBatch(log: Path) =
      namesIn(session, log).collect { case LogEntry(id) => id.toLong }.foldLeft(-1L)(_ max _)
    val written = lastBatch(new Path(output, SinkLog))
    val planned = checkpoint.fold(-1L)(folder => lastBatch(new Path(folder, "offsets")))
    if (written > planned) {
      throw new IllegalArgumentException(
        s"$output holds the output of an earlier stream, up to its batch $written, and this " +
          "query does not resume that stream, so Spark would drop its batches up to that number. " +
          "Resume with the earlier stream's `checkpoint_location`, or write to a new folder")
    }
  }

  /**
   * Checks that a new log would hide no existing rows. Files without rows, such as those of a table
   * created from an empty frame, do no harm.
   */
  private def checkNoRowsAreHidden(
      session: SparkSession,
      output: Path,
      format: String,
      options: CaseInsensitiveMap[String]): Unit = {
    val names = namesIn(session, output)
    val written = names.filter(name => name.startsWith("part-") || name.contains("="))
    def hasRows = Try {
      val reader = session.read.format(format).options(options - "path")
      !reader.load(written.map(new Path(output, _).toString): _*).isEmpty
    }
    if (!names.contains(SinkLog) && written.nonEmpty && hasRows.getOrElse(false)) {
      throw new IllegalArgumentException(
        s"$output holds rows that no stream wrote, and Spark would no longer read them once a " +
          "stream writes there. Write to a new folder, or append each batch in `foreach_batch`")
    }
  }

  private def namesIn(session: SparkSession, folder: Path): Seq[String] = {
    val fileSystem = folder.getFileSystem(session.sessionState.newHadoopConf())
    try fileSystem.listStatus(folder).map(_.getPath.getName).toVector
    catch { case _: FileNotFoundException => Nil }
  }
}
