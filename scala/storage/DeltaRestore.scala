package org.apache.spark.sql.rust.storage

import java.time.ZoneId

import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.catalyst.util.DateTimeUtils
import org.apache.spark.sql.rust.common.Reflect.{copy, member}

/**
 * Works around a fault in Delta's `RESTORE … TIMESTAMP AS OF`. The command prints its timestamp in
 * the JVM's time zone and parses it again in the session's, so it may restore the wrong version.
 * Analysis has already found the right version, and this rule replaces the timestamp with it.
 */
private[rust] object DeltaRestore extends Rule[LogicalPlan] {
  private val Command = "org.apache.spark.sql.delta.commands.RestoreTableCommand"

  override def apply(plan: LogicalPlan): LogicalPlan =
    if (plan.getClass.getName != Command || sessionHasJvmZone) plan
    else {
      val table = member(plan, "sourceTable")
      member(table, "timeTravelOpt") match {
        case Some(timeTravel: AnyRef) if member(timeTravel, "version") == None =>
          val version = member(member(table, "initialSnapshot"), "version")
          val exact = copy(timeTravel, 1 -> None, 2 -> Some(version))
          copy(plan, 1 -> copy(table, 5 -> Some(exact))).asInstanceOf[LogicalPlan]
        case _ => plan
      }
    }

  private def sessionHasJvmZone =
    DateTimeUtils.getZoneId(conf.sessionLocalTimeZone).getRules == ZoneId.systemDefault.getRules
}
