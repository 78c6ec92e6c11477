package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.util.toPrettySQL
import org.apache.spark.sql.rust.execution.aggregate.RustAggregate
import org.apache.spark.sql.types.{ArrayType, DataType, StructField, StructType}

/**
 * The names of what a stream's operators store by position: the columns of a key, the fields of a
 * struct in one, and the buffers of aggregates.
 *
 * Each list of names has a path. `0/key` is the key of the first operator, `0/key/1` the struct in
 * its second column, `0/aggregate` its aggregates, and `0/functions` their functions alone.
 */
private[streaming] object StateNames {
  type Lists = Map[String, Seq[String]]

  val Functions = "functions"

  /** The operators that keep state by key, in the order in which Spark numbers them. */
  def operators(plan: LogicalPlan): Seq[LogicalPlan] =
    plan.collect { case node if node.isStreaming && keysOf.isDefinedAt(node) => node }

  /** `operators` are from an optimised plan, whose order of aggregates is the stored one. */
  def of(operators: Seq[LogicalPlan]): Lists = {
    val keys = operators.map(node => StructType(keysOf(node).map(describe(_, node))))
    val aggregates = operators.zipWithIndex.collect { case (node: Aggregate, index) =>
      val all = node.aggregateExpressions.flatMap(_.collect { case c: AggregateExpression => c })
      val (calls, functions) = all.map(describeCall).distinct.unzip
      Seq(s"$index/aggregate" -> calls, s"$index/$Functions" -> functions)
    }
    ofKeys(keys) ++ aggregates.flatten
  }

  /**
   * Returns a call's text and the name of its function. A Rust type may be renamed, so all Rust
   * aggregates have the same function name.
   */
  private def describeCall(call: AggregateExpression): (String, String) =
    call.aggregateFunction match {
      case rust: RustAggregate => (s"${text(call)} #${rust.aggregator.code.stateId}", "Rust")
      case builtIn => (text(call), builtIn.prettyName)
    }

  def ofKeys(keys: Seq[StructType]): Lists =
    keys.zipWithIndex.flatMap { case (key, index) => fieldNamesIn(key, s"$index/key") }.toMap

  private val keysOf: PartialFunction[LogicalPlan, Seq[Expression]] = {
    case node if StateShim.processorKeys.isDefinedAt(node) => StateShim.processorKeys(node)
    case node: FlatMapGroupsWithState => node.groupingAttributes
    case node: Deduplicate => node.keys
    case node: DeduplicateWithinWatermark => node.keys
    // A session's window is stored last, wherever it stands among the keys.
    case node: Aggregate =>
      node.groupingExpressions.filter {
        case key: Attribute => !key.metadata.contains(SessionWindow.marker)
        case _ => true
      }
  }

  /**
   * Describes a key column. If its name was generated, it goes by the expression that computes it.
   */
  private def describe(key: Expression, operator: LogicalPlan): StructField = {
    val source = key match {
      case column: Attribute if column.name.matches("_groupingexpression|_\\d+") =>
        val aliases = operator.collect { case project: Project => project.projectList }.flatten
        aliases.collectFirst { case alias: Alias if alias.exprId == column.exprId => alias.child }
      case _ => None
    }
    source.getOrElse(key) match {
      case Retyped(original, _) => StructField(text(original), original.dataType)
      case other => StructField(text(other), other.dataType)
    }
  }

  /**
   * The SQL of an expression, without the ids of common subexpressions, which differ in each run.
   */
  private def text(expression: Expression): String =
    toPrettySQL(expression).replaceAll("_common_expr_\\d+", "_common_expr")

  /** Lists the field names of each struct in a type, by path. */
  private def fieldNamesIn(dataType: DataType, path: String): Seq[(String, Seq[String])] =
    dataType match {
      case struct: StructType =>
        val inner = struct.indices.flatMap(i => fieldNamesIn(struct(i).dataType, s"$path/$i"))
        (path -> struct.fieldNames.toSeq) +: inner
      case array: ArrayType => fieldNamesIn(array.elementType, path)
      case _ => Nil
    }
}
