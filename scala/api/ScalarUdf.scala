package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{Column, DataFrame, SparkSession}
import org.apache.spark.sql.catalyst.expressions.{Alias, CreateNamedStruct, Expression, Literal}
import org.apache.spark.sql.catalyst.plans.logical.Aggregate
import org.apache.spark.sql.rust.execution.aggregate.RustReduce
import org.apache.spark.sql.rust.execution.rules.Extensions
import org.apache.spark.sql.rust.execution.scalar.{RustUdf, ScalarFunction}
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.DataType

/** The JVM's side of a scalar Rust `Udf`. It makes columns that call the function, and registers it. */
final class ScalarUdf(private[api] val function: ScalarFunction) {

  /** The same function, whose arguments `checker` accepts or refuses during analysis. */
  def checkedBy(checker: ScalarUdf): ScalarUdf =
    new ScalarUdf(function.copy(checker = Some(checker.function)))

  def call(arguments: Seq[Column]): Column =
    Shim.column(RustUdf(function, arguments.map(Shim.expression)))

  def register(session: SparkSession, name: String): Unit =
    SqlFunctions.register(session, name, arguments => RustUdf(function, fromSql(arguments)))

  /** Reduces the last column of `frame` for each value of the columns before it. */
  def reduceByKey(frame: DataFrame): DataFrame = {
    val plan = frame.queryExecution.analyzed
    val keys = plan.output.init
    val reduce = RustReduce(function.copy(isDeterministic = true), plan.output.last)
    val reduced = Alias(reduce.toAggregateExpression(), "value")()
    Shim.ofRows(frame.sparkSession, Aggregate(keys, keys :+ reduced, plan))
  }

  /** A model matches columns to its inputs by name, so it gets named arguments as one struct. */
  private[api] def fromSql(arguments: Seq[Expression]): Seq[Expression] = {
    val values = SqlFunctions.inOrder(function.code.name, function.parameterNames, arguments)
    if (function.parameters.isDefined || (values eq arguments)) values
    else {
      val fields =
        function.parameterNames.zip(values).flatMap { case (n, value) => Seq(Literal(n), value) }
      Seq(CreateNamedStruct(fields))
    }
  }
}

object ScalarUdf {

  /** See [[ScalarFunction]]. Types are in JSON. */
  def of(
      code: RustFunction,
      parameters: Option[Seq[String]],
      parameterNames: Seq[String],
      isRequired: Seq[Boolean],
      result: String,
      isDeterministic: Boolean): ScalarUdf = {
    SparkSession.getActiveSession.foreach(Extensions.install)
    val types = parameters.map(_.map(DataType.fromJson))
    val resultType = DataType.fromJson(result)
    new ScalarUdf(
      ScalarFunction(code, types, resultType, isDeterministic, parameterNames, isRequired))
  }
}
