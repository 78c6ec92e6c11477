package org.apache.spark.sql.rust.shims

object StreamShim {
  type Writer = org.apache.spark.sql.streaming.DataStreamWriter[Any]
}
