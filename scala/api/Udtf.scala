package org.apache.spark.sql.rust.api

import scala.util.{Left, Right}

import org.apache.spark.sql.{Column, DataFrame, Dataset, SparkSession}
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.{Generate, LogicalPlan, OneRowRelation}
import org.apache.spark.sql.rust.execution.rules.Extensions
import org.apache.spark.sql.rust.execution.table.{
  TableAnalysis,
  TableArgument,
  TableLayout,
  UdtfGenerator
}
import org.apache.spark.sql.rust.protocol.TableRequest
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.rust.worker.RustFunction

/**
 * The JVM's side of a Rust table function that chooses its own columns, and may take a table.
 *
 * Spark would join a table argument to the call a row at a time, and lets only Python partition it.
 * So a call with a table becomes a `RustFlow` as soon as it is looked up, and Spark never sees the
 * table argument.
 */
final case class Udtf(code: RustFunction) {

  def call(arguments: Seq[Column], isOuter: Boolean): Column = {
    SparkSession.getActiveSession.foreach(Extensions.install)
    val inner = generator(arguments.map(Shim.unwrapped))
    Shim.column(if (isOuter) GeneratorOuter(inner) else inner)
  }

  def frame(session: SparkSession, arguments: Seq[Column]): DataFrame =
    Shim.ofRows(Extensions.install(session), OneRowRelation()).select(call(arguments, false))

  /**
   * Calls the function on `frame`, partitioned by `keys` or as a single partition, and sorted by
   * `order`.
   */
  def onTable(
      frame: Dataset[_],
      keys: Seq[Column],
      isSingle: Boolean,
      order: Seq[Column],
      arguments: Seq[Column]): DataFrame = {
    val session = Extensions.install(frame.sparkSession)
    val sorted = order.map(Shim.unwrapped).map {
      case sort: SortOrder => sort
      case column => SortOrder(column, Ascending)
    }
    val table = TableArgument(
      frame.queryExecution.commandExecuted,
      TableLayout(keys.map(Shim.unwrapped), isSingle, sorted))
    val (names, values) = arguments.map(Shim.unwrapped).map(Udtf.named).unzip
    val others = names.zip(values.map(TableAnalysis.resolved(session, _)).map(Right(_)))
    Shim.ofRows(session, overTable(session, table, ("" -> Left(table)) +: others))
  }

  def register(session: SparkSession, name: String): Unit =
    SqlFunctions.registerTable(session, name, plan, generator)

  /** Plans a call in SQL's `FROM` clause. */
  private def plan(arguments: Seq[Expression]): LogicalPlan = {
    val all = arguments.map(Udtf.named).map {
      case (name, table: FunctionTableSubqueryArgumentExpression) =>
        val (keys, isSingle, order) = Shim.tableClauses(table)
        name -> Left(TableArgument(table.plan, TableLayout(keys, isSingle, order)))
      case (name, value) => name -> Right(value)
    }
    all.collect { case (_, Left(table)) => table }.toList match {
      case Nil => Generate(generator(arguments), Nil, false, None, Nil, OneRowRelation())
      case table :: Nil => overTable(SparkSession.active, table, all)
      case _ => TableAnalysis.refuse(code, "takes at most one table; join them first")
    }
  }

  private def overTable(
      session: SparkSession,
      table: TableArgument,
      arguments: Seq[TableAnalysis.Argument]): LogicalPlan = {
    arguments.foreach {
      case (_, Right(value)) if !TableAnalysis.isConstant(value) =>
        TableAnalysis.refuse(
          code,
          s"takes only constants beside a table; put ${value.sql} in the table")
      case _ =>
    }
    val analysis = TableAnalysis.of(session, code, arguments, TableRequest.EvalPartitions(_))
    table.passedTo(session, analysis)
  }

  private def generator(arguments: Seq[Expression]): UdtfGenerator = {
    val (names, values) = arguments.toVector.map(Udtf.named).unzip
    UdtfGenerator(code, names, values, None)
  }
}

private[rust] object Udtf {

  /**
   * Splits an argument into its name and its value. SQL names one with `=>`, and the DataFrame API
   * with an alias. Any other has the empty name.
   */
  private def named(argument: Expression): (String, Expression) = argument match {
    case NamedArgumentExpression(name, value) => name -> value
    case Alias(value, name) => name -> value
    case value => "" -> value
  }
}
