package org.apache.spark.sql.rust.execution.rules

import scala.util.Try

import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.execution.streaming.continuous.WriteToContinuousDataSource

/** Detects a continuous or real-time stream, whose rows must not wait for a batch to fill. */
private[rust] object LowLatency {

  def apply(plan: LogicalPlan): Boolean = plan.exists {
    case _: WriteToContinuousDataSource => true
    case scan if scan.nodeName == "StreamingDataSourceV2ScanRelation" => isRealTime(scan)
    case _ => false
  }

  /** By reflection, since Spark has this mode only from 4.1. */
  private def isRealTime(scan: AnyRef): Boolean = {
    def member(of: AnyRef, name: String) = of.getClass.getMethod(name).invoke(of)
    Try(member(member(scan, "relation"), "realTimeModeDuration")).toOption.exists(_ != None)
  }
}
