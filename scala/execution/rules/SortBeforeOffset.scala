package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.SPARK_VERSION
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.rules.Rule

/**
 * Makes an offset skip the first rows of a sort on Spark 3.5.
 *
 * An offset shuffles its rows into one partition, where a cluster delivers them in any order. Spark
 * 4 sorts them again there, and this rule does the same for Spark 3.5.
 * {{{
 * Offset 5          Offset 5
 * +- Sort [k]       +- Sort [k], within the partition
 *                      +- Repartition 1
 *                         +- Sort [k]
 * }}}
 */
private[rust] object SortBeforeOffset extends Rule[LogicalPlan] {

  override def apply(plan: LogicalPlan): LogicalPlan =
    if (SPARK_VERSION.startsWith("3.")) plan.transformUp { case offset: Offset => sorted(offset) }
    else plan

  private def sorted(offset: Offset): Offset = offset.child match {
    // Spark plans these as a top-k, which keeps the order.
    case LocalLimit(_, _: Sort | Project(_, _: Sort)) => offset
    case rows =>
      val gathered = RestateOrder.sortedAgain(rows) { (sort, withKeys) =>
        sort.copy(global = false, child = Repartition(1, shuffle = true, withKeys))
      }
      gathered.fold(offset)(inOrder => offset.copy(child = inOrder))
  }
}
