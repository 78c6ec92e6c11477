package org.apache.spark.sql.rust.api

import org.apache.spark.util.Utils

/** Spark's Kafka connector, which is no part of a distribution. */
object Kafka {

  /** Spark's own error would send the user to a guide for other languages. */
  def format(provider: String): String =
    if (Utils.classIsLoadable(provider)) "kafka"
    else {
      throw new IllegalStateException(
        "the format `kafka` needs Spark's connector; call `enable_kafka_support()` on the " +
          "session's builder")
    }
}
