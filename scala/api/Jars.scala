package org.apache.spark.sql.rust.api

import org.apache.spark.SparkContext
import org.apache.spark.sql.rust.session.JarLoader

/** Adds jars to the running Spark. [[JarLoader]] describes each method. */
object Jars {
  def provides(className: String): Boolean = JarLoader.provides(className)

  def add(context: SparkContext, path: String): Unit = JarLoader.add(context, path)
}
