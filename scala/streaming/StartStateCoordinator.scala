package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation

/**
 * A task that opens a state store reports to a coordinator on the driver, which Spark starts only
 * when the session's streams are first used. This starts it for a batch query that needs it.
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
