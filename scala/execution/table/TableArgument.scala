package org.apache.spark.sql.rust.execution.table

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.analysis.UnresolvedAlias
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.rust.execution.flow.{
  FlowCall,
  FlowInput,
  FlowOrder,
  FlowScope,
  RustFlow,
  RustPack
}
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.types.StructType

/**
 * How a table argument is partitioned among a function's calls, and how each call's rows are
 * sorted.
 */
final case class TableLayout(keys: Seq[Expression], isSingle: Boolean, order: Seq[SortOrder]) {
  def isPartitioned: Boolean = isSingle || keys.nonEmpty
}

object TableLayout {
  val Unpartitioned: TableLayout = TableLayout(Nil, isSingle = false, Nil)
}

/** A resolved table argument, with the layout that the call asks for. */
private[rust] final case class TableArgument(plan: LogicalPlan, requested: TableLayout) {

  /** Plans the analysed function over this table, as a [[RustFlow]]. */
  def passedTo(session: SparkSession, analysis: TableAnalysis): LogicalPlan = {
    val call = analysis.call
    val layout = mergedLayout(analysis)
    val (projected, values, sortedBy) =
      project(session, analysis.selected, layout.keys ++ layout.order.map(_.child))
    val (keys, ordered) = sortedBy.splitAt(layout.keys.length)
    sortedBy.map(_.dataType).find(!RowOrdering.isOrderable(_)).foreach { found =>
      TableAnalysis
        .refuse(call.code, s"can't partition or order its table by a ${found.catalogString}")
    }

    val sent = (values ++ sortedBy).distinct
    val input = FlowInput(
      keys.map(sent.indexOf(_)),
      DataTypeUtils.fromAttributes(keys),
      values.map(sent.indexOf(_)),
      DataTypeUtils.fromAttributes(values))
    val order = layout.order.zip(ordered).map { case (by, column) =>
      FlowOrder(sent.indexOf(column), by.direction, by.nullOrdering)
    }
    val rows =
      Project(sent, if (layout.isPartitioned) requireComplete(projected, call) else projected)
    val (scope, child) =
      if (!layout.isPartitioned) (FlowScope.Partitions, rows)
      else if (layout.isSingle || order.nonEmpty) (FlowScope.Sorted(order.toVector), rows)
      else (FlowScope.Groups, RustPack.over(input.keys, rows))
    val output = DataTypeUtils.toAttributes(call.result.asInstanceOf[StructType])
    RustFlow(call, scope, Seq(input), output, Seq(child))
  }

  /**
   * Requires that a table's partitions are complete. In a stream they are so only after an
   * aggregation in `Complete` mode. Spark allows a sort on just those streams, so a dummy sort,
   * which the optimiser removes, makes it check the mode.
   */
  private def requireComplete(table: LogicalPlan, call: FlowCall): LogicalPlan =
    if (!table.isStreaming) table
    else if (table.exists(node => node.isStreaming && node.isInstanceOf[Aggregate])) {
      Sort(Seq(SortOrder(Literal(true), Ascending)), global = false, table)
    } else {
      val remedy = "call it in `foreach_batch`, or keep state with `flat_map_groups_with_state`"
      TableAnalysis.refuse(
        call.code,
        s"can't take a stream in partitions, which never end; $remedy")
    }

  /**
   * Merges the two layouts. The call and the function may each choose the partitioning or the
   * order, but not both the same one.
   */
  private def mergedLayout(analysis: TableAnalysis): TableLayout = {
    def refuse(problem: String) = TableAnalysis.refuse(analysis.call.code, problem)
    val own = analysis.layout
    if (own.isPartitioned && requested.isPartitioned) {
      refuse("partitions its table itself; leave the partitioning out of the call")
    }
    if (own.order.nonEmpty && requested.order.nonEmpty) {
      refuse("orders its table itself; leave the order out of the call")
    }
    val layout =
      (if (own.isPartitioned) own else requested).copy(order = own.order ++ requested.order)
    if (layout.order.nonEmpty && !layout.isPartitioned) {
      refuse("has an order but no partitions; partition its table by keys, or as a single one")
    }
    layout
  }

  /**
   * Returns a plan that computes the columns that the function reads and those that its rows are
   * sorted by, with both lists of columns. A flow needs their types at once, so they are resolved
   * in a separate query over a placeholder: the table may name a CTE that only the outer query has.
   */
  private def project(
      session: SparkSession,
      selected: Seq[Expression],
      sortedBy: Seq[Expression]): (LogicalPlan, Seq[Attribute], Seq[Attribute]) = {
    val placeholder = LocalRelation(plan.output)
    val read = if (selected.isEmpty) plan.output else selected
    val columns = read.toVector.map {
      case named: NamedExpression => named
      case other => UnresolvedAlias(other)
    } ++ sortedBy.map(Alias(_, "key")())
    val analyzed = Shim.ofRows(session, Project(columns, placeholder)).queryExecution.analyzed
    val (values, keys) = analyzed.output.toVector.splitAt(analyzed.output.length - sortedBy.length)

    // A key that the function reads too is shuffled once.
    val copies = analyzed.expressions.flatMap {
      case key @ Alias(source: Attribute, _) =>
        values.find(_.exprId == source.exprId).map(key.exprId -> _)
      case _ => None
    }.toMap
    val projected = AnalysisHelper.allowInvokingTransformsInAnalyzer {
      analyzed.transformUp { case leaf: LocalRelation if leaf == placeholder => plan }
    }
    assert(projected ne analyzed, "the placeholder for a table argument was lost")
    (projected, values, keys.map(key => copies.getOrElse(key.exprId, key)))
  }
}
