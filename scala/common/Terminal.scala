package org.apache.spark.sql.rust.common

import org.apache.spark.SparkUserAppException

/** Prints messages for the user on standard error, in the same form as the Rust side does. */
private[spark] object Terminal {
  def warn(message: String): Unit = System.err.println(s"firesteel: warning: $message")

  /** Reports an error, and throws the exception on which `spark-submit` exits with no stack trace. */
  def fail(message: String): Nothing = {
    System.err.println(s"error: $message")
    throw SparkUserAppException(2)
  }
}
