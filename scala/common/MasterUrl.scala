package org.apache.spark.sql.rust.common

/** Interprets the setting `spark.master`. */
private[spark] object MasterUrl {

  /** Whether tasks run in the driver's JVM. With `local-cluster[…]` they do not. */
  def isLocal(master: String): Boolean = master == "local" || master.startsWith("local[")
}
