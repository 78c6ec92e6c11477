package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{Column, DataFrame, SparkSession}
import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.execution.scalar.ExactCast
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.types.DataType

/** Converts between Spark's public columns and frames and Catalyst's trees, in any Spark version. */
object Catalyst {
  def column(expression: Expression): Column = Shim.column(expression)

  def expression(column: Column): Expression = Shim.expression(column)

  def ofRows(session: SparkSession, plan: LogicalPlan): DataFrame = Shim.ofRows(session, plan)

  /** Applies an [[ExactCast]] to the type in `typeJson`. */
  def exactCast(value: Column, typeJson: String, receiver: String): Column = {
    val zone = SQLConf.get.sessionLocalTimeZone
    column(ExactCast(expression(value), DataType.fromJson(typeJson), receiver, zone))
  }
}
