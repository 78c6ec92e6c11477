package org.apache.spark.sql.rust.streaming

/** What a processor's `init` declared. A time to live of 0 is none. */
final case class StateVariable(name: String, kind: String, ttlMillis: Long) {
  def isDeleted: Boolean = kind == "deleted"
}
