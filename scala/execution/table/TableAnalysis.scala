package org.apache.spark.sql.rust.execution.table

import scala.util.Right

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.parser.{CatalystSqlParser, ParseException, ParserInterface}
import org.apache.spark.sql.catalyst.plans.logical.{LocalRelation, Project, Sort}
import org.apache.spark.sql.catalyst.util.CharVarcharUtils
import org.apache.spark.sql.rust.common.FrameReader
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowRunner, RowPager}
import org.apache.spark.sql.rust.protocol.{TableAnalysisResult, TableArgumentSpec, TableRequest}
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.rust.worker.{Lease, RustFunction}
import org.apache.spark.sql.types._

/**
 * What a table function's `analyze` chose for one call: its output, the layout of its table, and
 * the columns that it reads. The expressions are not resolved yet.
 */
private[rust] final case class TableAnalysis(
    call: FlowCall,
    layout: TableLayout,
    selected: Seq[Expression])

/** Runs a function's `analyze` in a worker on the driver. `udf/tables/steps.rs` is the other end. */
private[rust] object TableAnalysis {

  /** An argument's name, which may be empty, and a table or a resolved value. */
  type Argument = (String, Either[TableArgument, Expression])

  private val Output = new StructType().add("value", BinaryType)

  /** `eval` makes the request with which the function is then called, from its serialised analysis. */
  def of(
      session: SparkSession,
      code: RustFunction,
      arguments: Seq[Argument],
      eval: Array[Byte] => TableRequest): TableAnalysis = {
    val answer = callAnalyze(session, code, arguments)
    // The session's parser would substitute variables, even in a quoted name.
    val parser = CatalystSqlParser
    def parsed[T](texts: Seq[String])(parse: String => T): Seq[T] = texts.map { text =>
      try parse(text)
      catch {
        case error: ParseException =>
          refuse(code, s"chose `$text`, which is no SQL for a column: ${error.getMessage}")
      }
    }
    val order = parsed(answer.orderBy) { text =>
      sortOrder(parser, text).getOrElse(refuse(code, s"chose `$text`, which is no order"))
    }
    // Nothing checks a batch for nulls, so every column may hold them.
    val schema = CharVarcharUtils.failIfHasCharVarchar(DataType.fromJson(answer.schema))
    val keys = parsed(answer.partitionBy)(parser.parseExpression)
    TableAnalysis(
      FlowCall(code, schema.asNullable, 0, eval(answer.analysis).toBytes),
      TableLayout(keys, answer.isSinglePartition, order.flatten),
      parsed(answer.selected)(parser.parseExpression)
    )
  }

  def refuse(code: RustFunction, problem: String): Nothing =
    throw new IllegalArgumentException(s"the table function `$code` $problem")

  /** The parser reads an order only as part of a query. */
  private def sortOrder(parser: ParserInterface, text: String): Option[Seq[SortOrder]] =
    Some(parser.parsePlan(s"SELECT * ORDER BY $text")).collect { case sort: Sort => sort.order }

  /**
   * Calls `analyze`. The request describes each argument, and the input is one row of those that
   * are constants.
   */
  private def callAnalyze(session: SparkSession, code: RustFunction, arguments: Seq[Argument]) = {
    val request = TableRequest.Analyze(arguments.map { case (name, argument) =>
      val dataType = argument.fold(_.plan.schema, _.dataType).json
      TableArgumentSpec(name, dataType, argument.isLeft, argument.exists(isConstant))
    })
    val constants = arguments.collect { case (_, Right(value)) if isConstant(value) => value }
    val row = InternalRow.fromSeq(constants.map(valueOf(session, _)))
    val limits = BatchLimits(session.sessionState.conf)
    val pager =
      new RowPager(Iterator(row), ArgumentPager.schema(constants), constants.indices, limits)
    val call = FlowCall(code, BinaryType, 0, request.toBytes)
    Lease.interruptibly(code.binary) { lease =>
      new FlowRunner(call, pager, Output, limits, None, lease)
        .map(batch => TableAnalysisResult.read(FrameReader.of(batch.column(0).getBinary(0))))
        .toVector
        .head
    }
  }

  /**
   * Whether a value depends on no row. `foldable` would miss Rust functions, and those that the
   * optimiser has yet to replace.
   */
  def isConstant(value: Expression): Boolean = value.deterministic && !value.exists {
    case _: NamedLambdaVariable => false
    case column: NamedExpression => column.children.isEmpty
    case _: PlanExpression[_] | _: AggregateExpression | _: WindowExpression => true
    case _ => false
  }

  def resolved(session: SparkSession, value: Expression): Expression =
    query(session, value).analyzed match {
      case Project(Seq(Alias(own, _)), _) => own
      case other => other.output.head
    }

  private def valueOf(session: SparkSession, constant: Expression): Any = constant match {
    case Literal(value, _) => value
    case _ => query(session, constant).executedPlan.executeCollect().head.get(0, constant.dataType)
  }

  private def query(session: SparkSession, value: Expression) = {
    val oneRow = LocalRelation(Nil, Seq(InternalRow.empty))
    Shim.ofRows(session, Project(Seq(Alias(value, "argument")()), oneRow)).queryExecution
  }
}
