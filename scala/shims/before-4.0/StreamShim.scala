package org.apache.spark.sql.rust.shims

/** Names the class that implements `DataStreamWriter` in this Spark. */
object StreamShim {
  type Writer = org.apache.spark.sql.streaming.DataStreamWriter[Any]
}
