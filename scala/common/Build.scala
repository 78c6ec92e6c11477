package org.apache.spark.sql.rust.common

import scala.util.Properties

import org.apache.spark.SPARK_VERSION

/**
 * Records what this jar was compiled from, and for which Spark and Scala. `launch/jar.rs` fills in
 * the values as it compiles.
 *
 * This object must link under any Spark and Scala, so it uses no Scala collection.
 */
private[spark] object Build {
  private val SourceHash = "{SOURCE_HASH}"
  private val SparkLine = "{SPARK_LINE}"
  private val ScalaLine = "{SCALA_LINE}"

  /** Part of the sources' hash. An app and a backend compare theirs in the handshake. */
  def fingerprint: Int = java.lang.Long.parseUnsignedLong(SourceHash, 16).toInt

  def requireSameSpark(): Unit = {
    val scala = Properties.versionNumberString
    if (!SPARK_VERSION.startsWith(SparkLine.concat(".")) || !scala.startsWith(ScalaLine)) {
      val error = new IllegalStateException(
        String.format(
          "this runner jar was compiled for Spark %s with Scala %s, and this is Spark %s with " +
            "Scala %s; write it again with `firesteel jar`, with SPARK_HOME set to this Spark",
          SparkLine,
          ScalaLine,
          SPARK_VERSION,
          scala
        ))
      error.setStackTrace(new Array[StackTraceElement](0))
      throw error
    }
  }
}
