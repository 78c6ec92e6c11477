package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation

/**
 * Starts the state store coordinator for a batch query that opens a state store. Its tasks report
 * to that coordinator on the driver, which Spark starts only when `session.streams` is first used.
 */
private[rust] object StartStateCoordinator extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = {
    val opensStore = plan.exists {
      case read: DataSourceV2ScanRelation => read.scan.getClass.getSimpleName == "StateScan"
      case node => StateShim.processorKeys.isDefinedAt(node)
    }
    if (opensStore) SparkSession.active.streams
    plan
  }
}
