package org.apache.spark.sql.rust.execution.table

import scala.util.{Left, Right}

import org.apache.spark.sql.{Column, DataFrame, Dataset, SparkSession}
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.{Generate, LogicalPlan, OneRowRelation}
import org.apache.spark.sql.rust.Shim
import org.apache.spark.sql.rust.execution.flow.FlowCall
import org.apache.spark.sql.rust.execution.rules.{Extensions, SqlFunctions}
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.StructType

/**
 * A Rust table function that chooses its own columns, and may take a table.
 *
 * Spark would join a table argument to the call a row at a time, and lets only Python partition it.
 * So a call with a table becomes a `RustFlow` as soon as it is looked up, and Spark never sees one.
 */
final case class Udtf(code: RustFunction) {

  def call(arguments: Seq[Column], isOuter: Boolean): Column = {
    SparkSession.getActiveSession.foreach(Extensions.install)
    val inner = generator(arguments.map(Shim.unwrapped))
    Shim.column(if (isOuter) GeneratorOuter(inner) else inner)
  }

  def frame(session: SparkSession, arguments: Seq[Column]): DataFrame =
    Shim.ofRows(Extensions.install(session), OneRowRelation()).select(call(arguments, false))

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

  private def plan(arguments: Seq[Expression]): LogicalPlan = {
    val all = arguments.map(Udtf.named).map {
      case (name, table: FunctionTableSubqueryArgumentExpression) =>
        name -> Left(TableArgument(table.plan, Shim.layoutOf(table)))
      case (name, value) => name -> Right(value)
    }
    all.collect { case (_, Left(table)) => table }.toList match {
      case Nil => Generate(generator(arguments), Nil, false, None, Nil, OneRowRelation())
      case table :: Nil => overTable(SparkSession.active, table, all)
      case _ => Udtf.refuse(code, "takes at most one table; join them first")
    }
  }

  private def overTable(
      session: SparkSession,
      table: TableArgument,
      arguments: Seq[TableAnalysis.Argument]): LogicalPlan = {
    arguments.foreach {
      case (_, Right(value)) if !TableAnalysis.isConstant(value) =>
        Udtf.refuse(code, s"takes only constants beside a table; put ${value.sql} in the table")
      case _ =>
    }
    table.passedTo(session, TableAnalysis.of(session, code, arguments, TableAnalysis.EachPartition))
  }

  private def generator(arguments: Seq[Expression]): UdtfGenerator = {
    val (names, values) = arguments.toVector.map(Udtf.named).unzip
    UdtfGenerator(code, names, values, None)
  }
}

private[rust] object Udtf {

  /** SQL names an argument with `=>`, and a frame with an alias. Any other has the empty name. */
  private def named(argument: Expression): (String, Expression) = argument match {
    case NamedArgumentExpression(name, value) => name -> value
    case Alias(value, name) => name -> value
    case value => "" -> value
  }

  def refuse(code: RustFunction, problem: String): Nothing =
    throw new IllegalArgumentException(s"the table function `$code` $problem")
}

/**
 * A call of a `Udtf` with no table.
 *
 * @param settled
 *   what an earlier copy was told. The optimiser may make a constant of a column, and the function
 *   must not choose again.
 */
final case class UdtfGenerator(
    code: RustFunction,
    names: Seq[String],
    children: Seq[Expression],
    settled: Option[FlowCall])
    extends FlowGenerator {

  override lazy val call: FlowCall = settled.getOrElse {
    val arguments = names.zip(children.map(Right(_)))
    val analysis = TableAnalysis.of(SparkSession.active, code, arguments, TableAnalysis.EachRow)
    if (analysis.layout != TableLayout.AsItIs || analysis.selected.nonEmpty) {
      Udtf.refuse(code, "chose how to read a table, but was given none; pass `TABLE(…)`")
    }
    analysis.call
  }

  override def elementSchema: StructType = call.result.asInstanceOf[StructType]
  override def prettyName: String = code.name
  override def toString: String = children.mkString(s"$code(", ", ", ")")

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): UdtfGenerator =
    copy(children = replaced, settled = if (childrenResolved) Some(call) else settled)
}
