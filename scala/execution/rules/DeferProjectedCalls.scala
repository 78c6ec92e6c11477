package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.catalyst.optimizer.{BuildLeft, BuildRight, BuildSide}
import org.apache.spark.sql.catalyst.plans.{InnerLike, LeftSemiOrAnti}
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.catalyst.trees.TreePattern.SCALA_UDF
import org.apache.spark.sql.execution.joins.{BroadcastHashJoinExec, BroadcastNestedLoopJoinExec}
import org.apache.spark.sql.rust.execution.scalar.RustUdf
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf

/**
 * Moves projected calls above a broadcast join, if the join or a later filter drops rows.
 *
 * Whole-stage code generation computes a projected column only where it is first read. So a Scala UDF
 * on the streamed side of such a join never sees the rows that the join drops, and can't fail on them.
 * {{{
 * Join id = key                     Project [id, x, key]
 * :- Project [id, f(a) AS x]        +- RustEval [f(a) AS x]
 * :  +- streamed                       +- Join id = key, rightHint=broadcast
 * +- small                                :- Project [id, a]
 *                                         :  +- streamed
 *                                         +- small
 * }}}
 *
 * The hint keeps the join's strategy, although the size of its streamed side changes. The copies that
 * a join makes of a row are consecutive, so they share one call.
 */
private[rust] object DeferProjectedCalls extends Rule[LogicalPlan] {

  /** A `plan` without some columns, and the projections that compute them, innermost first. */
  private final case class Split(plan: LogicalPlan, deferred: Seq[Seq[Alias]] = Nil) {
    def results: AttributeSet = AttributeSet(deferred.flatten.map(_.toAttribute))
    def inputs: AttributeSet = AttributeSet(deferred.flatten)
  }

  override def apply(plan: LogicalPlan): LogicalPlan =
    if (!conf.wholeStageEnabled) plan
    else {
      plan.transformDownWithPruning(_.containsPattern(SCALA_UDF)) {
        case top if dropsRows(top) =>
          val Split(rest, deferred) = split(top, AttributeSet.empty, defersCalls = false)
          val lifter = new Lifter(rest, reusesResults = true)
          deferred.foreach { columns =>
            val lifted = lifter.lift(columns)
            lifter.plan = Project(lifter.plan.output ++ lifted, lifter.plan)
          }
          if (deferred.isEmpty) top else Project(top.output, lifter.plan)
      }
    }

  private def dropsRows(plan: LogicalPlan): Boolean = plan match {
    case Join(_, _, _: InnerLike | LeftSemiOrAnti(_), condition, _) => condition.isDefined
    case _ => plan.isInstanceOf[Filter]
  }

  /**
   * @param read
   *   the columns that the operators above `plan` need before they drop rows
   * @param defersCalls
   *   whether one of them is a join. `FilterStages` handles a filter on a projection.
   */
  private def split(plan: LogicalPlan, read: AttributeSet, defersCalls: Boolean): Split = {
    val splitBelow = plan match {
      case _ if !plan.containsPattern(SCALA_UDF) => None
      case project: Project => splitProject(project, read, defersCalls)
      case join: Join => buildSide(join).flatMap(splitJoin(join, _, read))
      case filter: Filter =>
        val below = split(filter.child, read ++ filter.references, defersCalls)
        Some(below.copy(plan = filter.copy(child = below.plan)))
      case _ => None
    }
    splitBelow.filter(_.deferred.nonEmpty).getOrElse(Split(plan))
  }

  private def splitProject(project: Project, read: AttributeSet, defersCalls: Boolean) = {
    def isPinned(column: NamedExpression) = read.contains(column) || !isEvaluatedLazily(column)
    val below =
      split(project.child, AttributeSet(project.projectList.filter(isPinned)), defersCalls)
    val pending = below.results
    val (late, early) = project.projectList.partition { column =>
      !isPinned(column) &&
      (defersCalls && hasUdf(column) || column.references.exists(pending.contains))
    }
    val deferred =
      (below.deferred :+ late.collect { case alias: Alias => alias }).filter(_.nonEmpty)
    val added = AttributeSet(deferred.flatten) -- early.map(_.toAttribute)
    // An alias may reuse its input's id, and the two can't be passed up side by side.
    val reusesId = project.projectList.exists { column =>
      column
        .isInstanceOf[Alias] && (below.plan.outputSet.contains(column) || pending.contains(column))
    }
    val rest = Project(early ++ below.plan.output.filter(added.contains), below.plan)
    if (reusesId) None else Some(Split(rest, deferred))
  }

  private def isEvaluatedLazily(column: Expression): Boolean =
    column.deterministic && !column.exists {
      case _: RustUdf | _: LeafExpression => false
      case other => other.isInstanceOf[CodegenFallback]
    }

  private def splitJoin(join: Join, built: BuildSide, read: AttributeSet): Option[Split] = {
    val streamed = if (built == BuildLeft) join.right else join.left
    val below = split(streamed, read ++ join.references, defersCalls = true)
    val hint = Some(HintInfo(strategy = Some(BROADCAST)))
    val rest = built match {
      case BuildLeft => join.copy(right = below.plan, hint = JoinHint(hint, None))
      case BuildRight => join.copy(left = below.plan, hint = JoinHint(None, hint))
    }
    if (rest.duplicateResolved) Some(below.copy(plan = rest)) else None
  }

  /** The side that Spark will broadcast, if the other side then shares the join's generated code. */
  private def buildSide(join: Join): Option[BuildSide] =
    if (join.children.forall(_.isStreaming)) None
    else {
      SparkSession.active.sessionState.planner.JoinSelection(join).collectFirst {
        case hash: BroadcastHashJoinExec => hash.buildSide
        case loop: BroadcastNestedLoopJoinExec if loop.supportCodegen => loop.buildSide
      }
    }
}
