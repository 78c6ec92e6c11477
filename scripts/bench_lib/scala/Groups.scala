package bench

import scala.collection.mutable.ArrayBuilder

import org.apache.spark.sql.{DataFrame, Encoder, Encoders}
import org.apache.spark.sql.expressions.{Aggregator, Window}
import org.apache.spark.sql.functions.{array_max, col, collect_list, count, sum, udaf}

case class Weighted(x: Double, weight: Double)
case class Sums(var total: Double, var weight: Double) {
  def add(moreTotal: Double, moreWeight: Double): Sums = {
    total += moreTotal
    weight += moreWeight
    this
  }
}
case class Mark(x: Double)
case class Lead(key: Long, value: Double)

object WeightedMean extends Aggregator[Weighted, Sums, Double] {
  def zero: Sums = Sums(0, 0)
  def reduce(sums: Sums, mark: Weighted): Sums = sums.add(mark.x * mark.weight, mark.weight)
  def merge(a: Sums, b: Sums): Sums = a.add(b.total, b.weight)
  def finish(sums: Sums): Double = sums.total / sums.weight
  def bufferEncoder: Encoder[Sums] = Encoders.product[Sums]
  def outputEncoder: Encoder[Double] = Encoders.scalaDouble
}

/** An aggregate in several positions, and a function of each group. */
object Groups {
  private def summary(values: DataFrame) =
    values.select(count("value"), sum("value"), sum(col("key") * col("value")))

  /** Spark would switch from hashing to sorting after 128 groups. No other peer is given this help. */
  private def keepHashing(marks: DataFrame): Unit = {
    val threshold = "spark.sql.objectHashAggregate.sortBased.fallbackThreshold"
    marks.sparkSession.conf.set(threshold, 1000000L)
  }

  private def weightedMean = udaf(WeightedMean, Encoders.product[Weighted])(col("x"), col("weight"))

  def aggregate(marks: DataFrame): DataFrame = {
    keepHashing(marks)
    val groups = marks.groupBy("key").as(Encoders.scalaLong, Encoders.product[Weighted])
    summary(groups.agg(WeightedMean.toColumn).toDF("key", "value"))
  }

  def aggregateWindow(marks: DataFrame, firstRow: Long): DataFrame = {
    val window = Window.partitionBy("key").orderBy("x", "weight").rowsBetween(firstRow, 0)
    summary(marks.select(col("key"), weightedMean.over(window).as("value")))
  }

  def aggregateMixed(marks: DataFrame): DataFrame = {
    keepHashing(marks)
    summary(marks.groupBy("key").agg((array_max(collect_list("x")) - weightedMean).as("value")))
  }

  private def leads(key: Long, marks: Iterator[Mark]): Iterator[Lead] = {
    val values = new ArrayBuilder.ofDouble
    while (marks.hasNext) values += marks.next().x
    val sorted = values.result()
    java.util.Arrays.sort(sorted)
    val median = sorted(sorted.length / 2)
    sorted.reverseIterator.take(3).map(x => Lead(key, x - median))
  }

  def groupedMap(marks: DataFrame): DataFrame = {
    val narrow = marks.select("key", "x")
    val groups = narrow.groupBy("key").as(Encoders.scalaLong, Encoders.product[Mark])
    summary(groups.flatMapGroups(leads _)(Encoders.product[Lead]).toDF())
  }
}
