package org.apache.spark.sql.rust.shims

import org.apache.spark.SparkThrowable
import org.apache.spark.sql.{Column, DataFrame, Dataset, SparkSession}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{SortOrder, _}
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.types.DataType

/** The calls that differ between Spark versions, for Spark 3.5. */
private[spark] object Shim {
  def column(expression: Expression): Column = new Column(expression)
  def expression(column: Column): Expression = column.expr
  def unwrapped(column: Column): Expression = column.expr
  def ofRows(session: SparkSession, plan: LogicalPlan): DataFrame = Dataset.ofRows(session, plan)
  def errorClass(error: SparkThrowable): String = error.getErrorClass

  /**
   * Runs `body` under the session's settings, since this Spark captures some, such as ANSI mode,
   * when a column is built.
   */
  def buildingColumn[T](caller: StackTraceElement, session: => Option[SparkSession])(
      body: => T): T =
    session.fold(body)(own => SQLConf.withExistingConf(own.sessionState.conf)(body))

  /** This Spark's SQL has no clauses for a table argument. */
  val tableClauses
      : FunctionTableSubqueryArgumentExpression => (Seq[Expression], Boolean, Seq[SortOrder]) = _ =>
    (Nil, false, Nil)

  val variantAsStruct: PartialFunction[DataType, (SpecializedGetters, Int) => InternalRow] =
    PartialFunction.empty
}
