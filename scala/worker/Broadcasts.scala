package org.apache.spark.sql.rust.worker

import org.apache.spark.SparkEnv
import org.apache.spark.storage.BroadcastBlockId

/** What an executor knows of Spark's broadcasts. */
private[worker] object Broadcasts {

  /** Unpersisting, destroying and Spark's cleaner all remove the block. */
  def isStillHere(broadcast: Long): Boolean =
    SparkEnv.get.blockManager.getStatus(BroadcastBlockId(broadcast)).isDefined
}
