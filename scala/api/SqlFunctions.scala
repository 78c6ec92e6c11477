package org.apache.spark.sql.rust.api

import scala.util.Try

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction
import org.apache.spark.sql.catalyst.expressions.{Expression, NamedArgumentExpression}
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.errors.QueryCompilationErrors
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.execution.rules.Extensions

/**
 * Registers Rust functions for SQL, and matches the named arguments of a call to their parameters.
 */
object SqlFunctions {
  private val Source = "scala_udf"
  private val BuiltIn = "built-in"

  private[api] def register(
      session: SparkSession,
      name: String,
      call: Seq[Expression] => Expression): Unit = {
    requireNotSyntax(name)
    val state = Extensions.install(session).sessionState
    state.functionRegistry.createOrReplaceTempFunction(name, call, Source)
    requireNotHidden(session, name)
  }

  /**
   * Registers a table function twice: as a `table` for `FROM`, and as a `generator` for `SELECT`
   * and `LATERAL VIEW`.
   */
  private[api] def registerTable(
      session: SparkSession,
      name: String,
      table: Seq[Expression] => LogicalPlan,
      generator: Seq[Expression] => Expression): Unit = {
    register(session, name, generator)
    val state = session.sessionState
    state.tableFunctionRegistry.createOrReplaceTempFunction(name, table, Source)
    val found = session.withActive(state.catalog.lookupBuiltinOrTempTableFunction(name))
    if (found.exists(_.getSource == BuiltIn)) refuseHidden(session, name)
  }

  /**
   * Refuses a name that is SQL syntax. The parser turns a few calls, such as `first(x)`, into
   * built-in expressions with no lookup.
   */
  def requireNotSyntax(name: String): Unit =
    if (name.matches("\\w+")) {
      val call = Try(CatalystSqlParser.parseExpression(s"$name(x)")).toOption
      if (call.exists(!_.isInstanceOf[UnresolvedFunction])) refuse(name)
    }

  /**
   * Call this after a registration. It undoes and refuses it if Spark prefers a built-in function
   * of that name, as 4.2 does.
   */
  def requireNotHidden(session: SparkSession, name: String): Unit = {
    val found = session.withActive(session.sessionState.catalog.lookupBuiltinOrTempFunction(name))
    if (found.exists(_.getSource == BuiltIn)) refuseHidden(session, name)
  }

  private def refuseHidden(session: SparkSession, name: String): Nothing = {
    // Each call drops one of the two forms that a table function has.
    for (_ <- 1 to 2) session.sessionState.catalog.dropTempFunction(name, ignoreIfNotExists = true)
    refuse(name)
  }

  private def refuse(name: String): Nothing =
    throw new IllegalArgumentException(
      s"SQL would call Spark's built-in `$name` in place of this function; register it under " +
        "another name")

  /**
   * Puts named arguments in the order of the `parameters`, with Spark's own errors for a call that
   * does not match them. A call without names is left as it is.
   */
  private[api] def inOrder(
      function: String,
      parameters: Seq[String],
      arguments: Seq[Expression]): Seq[Expression] = {
    import QueryCompilationErrors._
    val (positional, rest) = arguments.span(!_.isInstanceOf[NamedArgumentExpression])
    val named = rest.map {
      case NamedArgumentExpression(name, value) =>
        if (parameters.isEmpty) throw namedArgumentsNotSupported(function)
        val index = Some(parameters.indexOf(name))
          .filter(_ >= 0)
          .getOrElse(parameters.indexWhere(SQLConf.get.resolver(_, name)))
        if (index < 0) throw unrecognizedParameterName(function, name, parameters)
        if (index < positional.length) {
          throw positionalAndNamedArgumentDoubleReference(function, name)
        }
        index -> value
      case _ =>
        val firstName = rest.head.asInstanceOf[NamedArgumentExpression].key
        throw unexpectedPositionalArgument(function, firstName)
    }
    if (named.isEmpty) arguments
    else {
      positional ++ (positional.length until parameters.length).map { index =>
        named.filter(_._1 == index) match {
          case Seq((_, value)) => value
          case Seq() => throw requiredParameterNotFound(function, parameters(index), index)
          case _ => throw doubleNamedArgumentReference(function, parameters(index))
        }
      }
    }
  }
}
