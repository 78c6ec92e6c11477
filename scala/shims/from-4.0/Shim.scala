package org.apache.spark.sql.rust.shims

import org.apache.spark.SparkThrowable
import org.apache.spark.sql.{classic, Column, DataFrame, SparkSession}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{SortOrder, _}
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.trees.{CurrentOrigin, Origin}
import org.apache.spark.sql.types.{DataType, VariantType}

/** The calls that differ between Spark versions, for Spark 4. */
private[spark] object Shim {
  def column(expression: Expression): Column = classic.ExpressionUtils.column(expression)
  def expression(column: Column): Expression = classic.ExpressionUtils.expression(column)

  /**
   * Returns the column's real expression. `expression` returns an opaque wrapper, which Spark
   * unwraps only inside another column.
   */
  def unwrapped(column: Column): Expression = classic.ColumnNodeToExpressionConverter(column.node)

  def ofRows(session: SparkSession, plan: LogicalPlan): DataFrame =
    classic.Dataset.ofRows(session.asInstanceOf[classic.SparkSession], plan)
  def errorClass(error: SparkThrowable): String = error.getCondition

  /**
   * Runs `body` with the Rust caller as its origin. Otherwise Spark takes a stack trace for each
   * column that is built.
   */
  def buildingColumn[T](caller: StackTraceElement, session: => Option[SparkSession])(
      body: => T): T =
    CurrentOrigin.withOrigin(Origin(stackTrace = Some(Array(caller, caller))))(body)

  /** A table argument's `PARTITION BY`, `WITH SINGLE PARTITION` and `ORDER BY`. */
  val tableClauses
      : FunctionTableSubqueryArgumentExpression => (Seq[Expression], Boolean, Seq[SortOrder]) =
    table => (table.partitionByExpressions, table.withSinglePartition, table.orderByExpressions)

  /** Reads a variant as a struct of its value and its metadata. */
  val variantAsStruct: PartialFunction[DataType, (SpecializedGetters, Int) => InternalRow] = {
    case _: VariantType =>
      (row, i) => {
        val variant = row.getVariant(i)
        InternalRow(variant.getValue, variant.getMetadata)
      }
  }
}
