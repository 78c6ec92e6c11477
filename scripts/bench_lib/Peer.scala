import java.util.Locale

import scala.io.Source

import org.apache.spark.sql.{DataFrame, SparkSession}
import org.apache.spark.sql.functions.{col, length, sum, udf}

/** The cases as Scala UDFs. */
object Peer {
  private val scaled = udf((x: Long) => x * 3 + 1)
  private val slug = udf((name: String) => name.trim.toLowerCase(Locale.ROOT).replace(' ', '-'))

  private val queries = Map[String, DataFrame => DataFrame](
    "udf-numeric" -> (_.select(sum(scaled(col("x"))))),
    "udf-string" -> (_.select(sum(length(slug(col("name")))))))

  def main(settings: Array[String]): Unit = {
    val builder = SparkSession.builder()
    settings.map(_.split("=", 2)).foreach(pair => builder.config(pair(0), pair(1)))
    val spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("WARN")
    Source.stdin.getLines().map(_.split(" ", 2)).foreach { request =>
      val start = System.nanoTime()
      val answer = queries(request(0))(spark.read.parquet(request(1))).collect()(0).get(0)
      println(s"${(System.nanoTime() - start) / 1e9} $answer")
    }
    spark.stop()
  }
}
