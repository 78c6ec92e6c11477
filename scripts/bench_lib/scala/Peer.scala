package bench

import scala.io.Source

import com.fasterxml.jackson.databind.ObjectMapper
import org.apache.spark.sql.{DataFrame, SparkSession}
import org.apache.spark.sql.expressions.Window

/** Scala's side of the benchmark. `protocol.py` describes what it speaks. */
object Peer {
  def main(settings: Array[String]): Unit = {
    val builder = SparkSession.builder()
    settings.map(_.split("=", 2)).foreach(pair => builder.config(pair(0), pair(1)))
    val spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("WARN")
    val (tpch, json) = (new Tpch(spark), new ObjectMapper)

    Source.stdin.getLines().map(_.split(" ", 3)).foreach { request =>
      val (name, number, folder) = (request(0), request(1).toInt, request(2))
      val query = if (name == "tpch") tpch.query(number, folder) else queryOf(spark, name, folder)
      val start = System.nanoTime()
      val rows = query().collect()
      val seconds = (System.nanoTime() - start) / 1e9
      val cells = rows.map(_.toSeq.map(cell => if (cell == null) "NULL" else s"$cell").toArray)
      println(s"$seconds ${json.writeValueAsString(cells)}")
    }
    spark.stop()
  }

  private def queryOf(spark: SparkSession, name: String, folder: String): () => DataFrame = {
    def table(name: String) = spark.read.parquet(s"$folder/$name")
    name match {
      case "udf-numeric" => () => Udfs.numeric(table("numbers"))
      case "udf-string" => () => Udfs.string(table("names"))
      case "udf-wide" => () => Udfs.wide(table("sales"))
      case "udf-rows" => () => Udfs.rows(table("visits"), table("shops"))
      case "udf-nested" => () => Udfs.nested(table("baskets"))
      case "udf-lambda" => () => Udfs.lambda(table("readings"))
      case "udf-outer-join" => () => Udfs.outerJoin(table("visits"), table("offers"))
      case "aggregate" => () => Groups.aggregate(table("marks"))
      case "aggregate-window" =>
        () => Groups.aggregateWindow(table("marks"), Window.unboundedPreceding)
      case "aggregate-sliding" => () => Groups.aggregateWindow(table("marks"), -9)
      case "aggregate-mixed" => () => Groups.aggregateMixed(table("marks"))
      case "grouped-map" => () => Groups.groupedMap(table("marks"))
      case _ => sys.error(s"no case is called $name")
    }
  }
}
