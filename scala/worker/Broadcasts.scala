package org.apache.spark.sql.rust.worker

import org.apache.spark.SparkEnv
import org.apache.spark.storage.BroadcastBlockId

/** What an executor knows of Spark's broadcasts. */
private[worker] object Broadcasts {

  /**
   * Whether this JVM still has a broadcast's block. Unpersisting, destroying and Spark's cleaner
   * all remove it.
   */
  def isCached(broadcast: Long): Boolean =
    SparkEnv.get.blockManager.getStatus(BroadcastBlockId(broadcast)).isDefined
}
