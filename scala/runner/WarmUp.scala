package org.apache.spark.deploy.rust

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.session.LocalAccess
import org.apache.spark.sql.rust.transfer.QueryResults

/**
 * Runs a few small jobs to load the classes that most apps need, for the class-data archive that
 * `launch/class_archive.rs` writes.
 */
private[rust] object WarmUp {

  /** The jobs write files into the working directory. */
  def run(): Unit = {
    val builder = SparkSession.builder().master("local[1]").config("spark.ui.port", "0")
    LocalAccess.prepare(Map.empty).foreach { case (key, value) => builder.config(key, value) }
    val spark = builder.getOrCreate()
    val rows = spark.range(2).selectExpr("id", "upper(string(id)) AS name")
    rows.count()
    rows.write.option("header", "true").csv("text")
    spark.read.option("header", "true").csv("text").write.parquet("columns")
    val joined = spark.read.parquet("columns").join(rows, "name")
    QueryResults.collect(joined.groupBy("name").count().orderBy("name"))
    spark.stop()
  }
}
