package org.apache.spark.sql.rust.streaming

import java.io.{FileNotFoundException, IOException}
import java.nio.charset.StandardCharsets.UTF_8

import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.databind.{JsonNode, ObjectMapper}
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Path

import org.apache.spark.sql.types.{NullType, StructType}
import org.apache.spark.util.Utils

/**
 * Reads what a stream's checkpoint says about the query that last ran from it, and keeps our own
 * record of [[StateNames]] there.
 */
private final class CheckpointFolder(root: Path, conf: Configuration) {
  private val fileSystem = root.getFileSystem(conf)
  private val namesFile = new Path(root, "firesteel/names")

  private val lastCommit: Option[Long] = numberedEntries(new Path(root, "commits")).lastOption

  def hasCommit: Boolean = lastCommit.isDefined

  private lazy val operators: Seq[Path] =
    numberedEntries(new Path(root, "state")).map(id => new Path(root, s"state/$id"))

  /** The names of each processor's variables, without those of Spark's timers. */
  def processorVariables: Seq[Seq[String]] = operators.flatMap(processorMetadata).map { metadata =>
    val properties = new ObjectMapper().readTree(metadata.path("operatorPropertiesJson").asText)
    properties.findValuesAsText("stateName").asScala.filterNot(_.startsWith("$")).toSeq
  }

  /** The keys of `StateNames.operators`, as Spark recorded them in the query's first run. */
  def firstKeys: Seq[StructType] = operators
    .flatMap { operator =>
      val ofProcessor = processorMetadata(operator).map { metadata =>
        val first = metadata.findPath("stateSchemaFilePaths").path(0).asText("none")
        s"_stateSchema/default/${new Path(first).getName}"
      }
      val file = new Path(operator, ofProcessor.getOrElse("0/_metadata/schema"))
      ifFound(Utils.tryWithResource(fileSystem.open(file))(StateShim.readKeySchema)).getOrElse(None)
    }
    .filterNot(_.map(_.dataType) == Seq(NullType)) // That is a `limit`.

  /**
   * Reads our record. Its first line is `v1`. Each further line is one list: its path and its
   * items, separated by spaces.
   */
  def readNames(): Option[StateNames.Lists] = ifFound(lines(namesFile)).map {
    case "v1" :: lists => lists.map(_.split(' ').toSeq).map(words => words.head -> words.tail).toMap
    case _ =>
      throw new IllegalStateException(
        s"$namesFile is damaged, or a newer firesteel wrote it; go back to that, or delete it")
  }

  def writeNames(lists: StateNames.Lists): Unit = {
    val body = lists.toSeq.map { case (path, names) => (path +: names).mkString(" ") }.sorted
    val draft = namesFile.suffix(".draft")
    Utils.tryWithResource(fileSystem.create(draft, true)) {
      _.write(("v1" +: body).mkString("", "\n", "\n").getBytes(UTF_8))
    }
    fileSystem.delete(namesFile, false)
    if (!fileSystem.rename(draft, namesFile)) throw new IOException(s"can't write $namesFile")
  }

  /**
   * Reads a processor's latest committed metadata. Spark writes it in the first batch of each run,
   * as a line with its version and then JSON.
   */
  private def processorMetadata(operator: Path): Option[JsonNode] = {
    val folder = new Path(operator, "_metadata/v2")
    numberedEntries(folder)
      .filter(batch => lastCommit.exists(batch <= _))
      .lastOption
      .map(batch => new ObjectMapper().readTree(lines(new Path(folder, batch.toString)).last))
      .filter(_.findPath("operatorName").asText.startsWith("transformWithState"))
  }

  /** The sorted names in `folder` that are numbers, such as batch ids. */
  private def numberedEntries(folder: Path): Seq[Long] =
    ifFound(fileSystem.listStatus(folder).toSeq)
      .getOrElse(Nil)
      .map(_.getPath.getName)
      .filter(_.matches("\\d+"))
      .map(_.toLong)
      .sorted

  private def lines(file: Path): List[String] = Utils.tryWithResource(fileSystem.open(file)) {
    scala.io.Source.fromInputStream(_, UTF_8.name).getLines().toList
  }

  private def ifFound[T](read: => T): Option[T] =
    try Some(read)
    catch { case _: FileNotFoundException => None }
}
