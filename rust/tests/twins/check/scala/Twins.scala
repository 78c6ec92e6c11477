package org.apache.spark.sql.twins

import scala.collection.concurrent.TrieMap
import scala.jdk.CollectionConverters._

import org.apache.spark.sql.{DataFrame, Row, SparkSession}
import org.apache.spark.util.LongAccumulator

/** The Scala side of one run of a case, with a counter of calls for each function. */
class Twins(val session: SparkSession, val ratio: Ratio) {
  private val counters = TrieMap.empty[String, LongAccumulator]

  def counter(name: String): LongAccumulator =
    counters.getOrElseUpdate(name, session.sparkContext.longAccumulator)

  def calls: Map[String, Long] = counters.map { case (name, calls) => name -> calls.sum }.toMap

  // Each of these takes the rows out as a Scala program would, and gives them as local data.

  def collect(frame: DataFrame): DataFrame = local(frame.collect().toSeq, frame)

  def iterate(frame: DataFrame): DataFrame = local(frame.toLocalIterator().asScala.toVector, frame)

  def sink(frame: DataFrame): DataFrame = {
    val id = counter("sink").id
    frame.write.format(classOf[RowSink].getName).option("calls", id).mode("append").save()
    local(RowSink.committed.remove(id).get, frame)
  }

  def source(rows: Long, partitions: Long): DataFrame = {
    val options = Map("rows" -> rows, "partitions" -> partitions, "calls" -> counter("source").id)
    val texts = options.map { case (name, value) => name -> value.toString }
    session.read.format(classOf[ItemSource].getName).options(texts).load()
  }

  private def local(rows: Seq[Row], frame: DataFrame) =
    session.createDataFrame(rows.asJava, frame.schema.asNullable)
}

/** `100 / x`. For 0 it fails, or else it gives `substitute`. */
case class Ratio(fails: Boolean, substitute: Option[Long]) {
  def apply(x: Long): Option[Long] =
    if (x != 0) Some(100 / x)
    else if (fails) throw new IllegalArgumentException("no ratio of zero")
    else substitute
}

case class Point(x: Option[Double], tag: Option[String])

case class Item(
    id: Long,
    a: Option[Long],
    b: Option[Long],
    word: Option[String],
    list: Option[Seq[Option[Long]]],
    point: Option[Point])

object Items {
  def numbered(id: Long): Item = Item(
    id,
    Some(id * 7 % 11 - 3).filter(_ != 5),
    Some(id % 5).filter(_ => id % 13 != 0),
    Some("é" * (id % 3).toInt).filter(_ => id % 4 != 3),
    Some(Seq(Some(id % 3), None).take((id % 3).toInt)).filter(_ => id % 7 != 0),
    Some(Point(Some(id / 2.0), None)).filter(_ => id % 6 != 0)
  )

  def counted(id: Long, key: String, count: Long, sum: Long): Item =
    Item(id, Some(sum), Some(count), Option(key), None, None)

  /** A number that stands for the key, so that rows which hold no item still differ in `id`. */
  def idOf(key: String): Long =
    Option(key).fold(-1L)(_.getBytes("UTF-8").foldLeft(0L)((id, byte) =>
      (id * 31 + (byte & 255)) % 1000003))
}
