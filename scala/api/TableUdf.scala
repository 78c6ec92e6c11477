package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{Column, DataFrame, SparkSession}
import org.apache.spark.sql.catalyst.expressions.{Expression, GeneratorOuter}
import org.apache.spark.sql.catalyst.plans.logical.{Generate, OneRowRelation}
import org.apache.spark.sql.rust.execution.table.{RustGenerator, TableFunction}
import org.apache.spark.sql.rust.shims.Shim

/** The JVM's side of a Rust table function whose columns are fixed. See [[TableFunction]]. */
final class TableUdf(signature: ScalarUdf, isRecord: Boolean, isOuter: Boolean) {
  private val function = TableFunction(signature.function, isRecord, isOuter)

  def call(arguments: Seq[Column]): Column = Shim.column(generator(arguments.map(Shim.expression)))

  def frame(session: SparkSession, arguments: Seq[Column]): DataFrame =
    Shim.ofRows(session, OneRowRelation()).select(call(arguments))

  def register(session: SparkSession, name: String): Unit = {
    def table(arguments: Seq[Expression]) =
      Generate(RustGenerator(function, arguments), Nil, isOuter, None, Nil, OneRowRelation())
    SqlFunctions.registerTable(
      session,
      name,
      arguments => table(signature.fromSql(arguments)),
      arguments => generator(signature.fromSql(arguments)))
  }

  private def generator(arguments: Seq[Expression]): Expression = {
    val inner = RustGenerator(function, arguments)
    if (isOuter) GeneratorOuter(inner) else inner
  }
}
