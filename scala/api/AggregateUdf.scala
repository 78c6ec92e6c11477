package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{Column, SparkSession}
import org.apache.spark.sql.rust.execution.aggregate.{RustAggregate, RustAggregator}
import org.apache.spark.sql.rust.execution.rules.Extensions
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.DataType

/** The JVM's side of a Rust `Aggregator`. It makes columns that call the function, and registers it. */
final class AggregateUdf(aggregator: RustAggregator) {
  def call(arguments: Seq[Column], isDistinct: Boolean): Column =
    Shim.column(
      RustAggregate(aggregator, arguments.map(Shim.expression)).toAggregateExpression(isDistinct))

  def register(session: SparkSession, name: String): Unit = {
    val inOrder = SqlFunctions.inOrder(name, aggregator.parameterNames, _)
    SqlFunctions.register(session, name, arguments => RustAggregate(aggregator, inOrder(arguments)))
  }
}

object AggregateUdf {

  /** Types are in JSON. */
  def of(
      code: RustFunction,
      parameters: Seq[String],
      parameterNames: Seq[String],
      result: String): AggregateUdf = {
    SparkSession.getActiveSession.foreach(Extensions.install)
    val types = parameters.map(DataType.fromJson)
    new AggregateUdf(RustAggregator(code, types, parameterNames, DataType.fromJson(result)))
  }
}
