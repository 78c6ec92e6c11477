package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.{SparkContext, SparkEnv}
import org.apache.spark.sql.rust.common.MasterUrl

private[rust] object TaskHeap {

  /**
   * The most that an operator may hold on the heap if it can't spill. It leaves most of a task's
   * memory to the sort and the shuffle.
   */
  def unspillableBytes: Long = {
    val (conf, runtime) = (SparkEnv.get.conf, Runtime.getRuntime)
    val master = conf.get("spark.master", "")
    val tasks =
      if (MasterUrl.isLocal(master)) SparkContext.numDriverCores(master, conf)
      else conf.getInt("spark.executor.cores", runtime.availableProcessors)
    runtime.maxMemory / tasks.max(1) / 16
  }
}
