package org.apache.spark.sql.rust.shims

import org.apache.spark.SparkThrowable
import org.apache.spark.sql.{classic, Column, DataFrame, SparkSession}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{SortOrder, _}
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.trees.{CurrentOrigin, Origin}
import org.apache.spark.sql.types.{DataType, VariantType}

private[spark] object Shim {
  def column(expression: Expression): Column = classic.ExpressionUtils.column(expression)
  def expression(column: Column): Expression = classic.ExpressionUtils.expression(column)

  /** `expression` gives an opaque wrapper, which Spark opens only inside another column. */
  def unwrapped(column: Column): Expression = classic.ColumnNodeToExpressionConverter(column.node)

  def ofRows(session: SparkSession, plan: LogicalPlan): DataFrame =
    classic.Dataset.ofRows(session.asInstanceOf[classic.SparkSession], plan)
  def errorClass(error: SparkThrowable): String = error.getCondition

  /** Without an origin, Spark takes a stack trace for each column that is made. */
  def buildingColumn[T](caller: StackTraceElement, session: => Option[SparkSession])(
      body: => T): T =
    CurrentOrigin.withOrigin(Origin(stackTrace = Some(Array(caller, caller))))(body)

  /** A table argument's `PARTITION BY`, `WITH SINGLE PARTITION` and `ORDER BY`. */
  val tableClauses
      : FunctionTableSubqueryArgumentExpression => (Seq[Expression], Boolean, Seq[SortOrder]) =
    table => (table.partitionByExpressions, table.withSinglePartition, table.orderByExpressions)

  val variantAsStruct: PartialFunction[DataType, (SpecializedGetters, Int) => InternalRow] = {
    case _: VariantType =>
      (row, i) => {
        val variant = row.getVariant(i)
        InternalRow(variant.getValue, variant.getMetadata)
      }
  }
}
