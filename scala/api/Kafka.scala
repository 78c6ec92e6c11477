package org.apache.spark.sql.rust.api

import org.apache.spark.util.Utils

/** Checks for Spark's Kafka connector, which no Spark distribution includes. */
object Kafka {

  /**
   * Returns the format's name if the connector is loaded. Spark's own error would send the user to
   * a guide for other languages.
   */
  def format(provider: String): String =
    if (Utils.classIsLoadable(provider)) "kafka"
    else {
      throw new IllegalStateException(
        "the format `kafka` needs Spark's connector; call `enable_kafka_support()` on the " +
          "session's builder")
    }
}
