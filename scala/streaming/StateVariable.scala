package org.apache.spark.sql.rust.streaming

/**
 * A state variable that a processor's `init` declared.
 *
 * @param kind
 *   `value`, `list`, `map`, or `deleted` for one whose stored data is to be dropped
 * @param ttlMillis
 *   the time to live, or 0 for none
 */
final case class StateVariable(name: String, kind: String, ttlMillis: Long) {
  def isDeleted: Boolean = kind == "deleted"
}
