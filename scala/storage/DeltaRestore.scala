package org.apache.spark.sql.rust.storage

import java.time.ZoneId

import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.catalyst.util.DateTimeUtils
import org.apache.spark.sql.rust.common.Reflect.{copy, member}

/**
 * Delta's `RESTORE` prints its time in the JVM's zone and reads that back in the session's, and so
 * may restore another version. Analysis has found the right one, which this names in the time's
 * place.
 */
private[rust] object DeltaRestore extends Rule[LogicalPlan] {
  private val Command = "org.apache.spark.sql.delta.commands.RestoreTableCommand"

  override def apply(plan: LogicalPlan): LogicalPlan =
    if (plan.getClass.getName != Command || sharesZone) plan
    else {
      val table = member(plan, "sourceTable")
      member(table, "timeTravelOpt") match {
        case Some(moment: AnyRef) if member(moment, "version") == None =>
          val version = member(member(table, "initialSnapshot"), "version")
          val exact = copy(moment, 1 -> None, 2 -> Some(version))
          copy(plan, 1 -> copy(table, 5 -> Some(exact))).asInstanceOf[LogicalPlan]
        case _ => plan
      }
    }

  private def sharesZone =
    DateTimeUtils.getZoneId(conf.sessionLocalTimeZone).getRules == ZoneId.systemDefault.getRules
}
