package org.apache.spark.sql.rust

import org.apache.spark.sql.SparkSession

object Sessions {
  def getOrCreate(settings: Map[String, String]): SparkSession = {
    val builder = SparkSession.builder()
    settings.foreach { case (key, value) => builder.config(key, value) }
    builder.getOrCreate()
  }

  def newSession(parent: SparkSession): SparkSession = parent.newSession()

  def stop(session: SparkSession): Unit = session.stop()
}
