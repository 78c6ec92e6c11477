package org.apache.spark.sql.rust

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.execution.Extensions

object Sessions {
  def getOrCreate(settings: Map[String, String]): SparkSession = {
    val builder = SparkSession.builder()
    settings.foreach { case (key, value) => builder.config(key, value) }
    Extensions.install(builder.getOrCreate())
  }

  def newSession(parent: SparkSession): SparkSession = Extensions.install(parent.newSession())

  def stop(session: SparkSession): Unit = session.stop()
}
