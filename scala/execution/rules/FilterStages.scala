package org.apache.spark.sql.rust.execution.rules

import scala.collection.mutable

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.planning.PhysicalOperation
import org.apache.spark.sql.catalyst.plans.logical.{Filter, LogicalPlan, Project}
import org.apache.spark.sql.execution.datasources.{HadoopFsRelation, LogicalRelation}
import org.apache.spark.sql.rust.execution.rules.Lifter.canonicalKey
import org.apache.spark.sql.rust.execution.scalar.{RustUdf, ShortCircuits}
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf
import org.apache.spark.sql.rust.execution.scalar.ShortCircuits.cannotFail

/**
 * Splits a filter into stages, so that a call sees only the rows that passed the terms before it.
 *
 * Spark's generated code also computes a projected column only when it is first read. So each of
 * the `columns` that are projected below the filter is computed just before the first term that
 * reads it, or else after the last:
 * {{{
 * Filter ok                                      Project [ok, v]
 * +- Project [valid(s) AS ok, parse(s) AS v]     +- RustEval [parse(s) AS v]
 *    +- child                                       +- Filter ok
 *                                                      +- RustEval [valid(s) AS ok]
 *                                                         +- child
 * }}}
 *
 * @param columns
 *   the projected columns, each listed after those that it reads
 */
private[rust] final class FilterStages(columns: Seq[Alias], child: LogicalPlan)
    extends PredicateHelper {
  private val lifter = new Lifter(child)
  private val waiting = mutable.LinkedHashMap(columns.map(column => column.exprId -> column): _*)
  private val sharedLambdas = mutable.Set.empty[ExprId]
  private val stage = mutable.ArrayBuffer.empty[Expression]

  /** Returns a lifter whose plan has the rows that pass, and whose output includes the `columns`. */
  def filter(condition: Expression): Lifter = {
    // Spark evaluates these on every row, whether or not they are read.
    compute(columns.filterNot(_.deterministic))
    val (forScan, rest) = splitForScan(condition)
    stage ++= forScan
    shareLambdas(inOrder(rest).toList).foreach { term =>
      compute(waitingFor(term))
      if (hasUdf(term)) endStage()
      stage ++= lifter.lift(Seq(term))
    }
    endStage()
    compute(waiting.values.toVector)
    lifter
  }

  private def waitingFor(expression: Expression): Seq[Alias] =
    expression.references.toSeq.flatMap(column => waiting.get(column.exprId))

  private def compute(wanted: Seq[Alias]): Unit = if (wanted.nonEmpty) {
    compute(wanted.flatMap(waitingFor).distinct)
    val ready = wanted.flatMap(column => waiting.remove(column.exprId))
    endStage()
    val lifted = lifter.lift(ready).map { column =>
      if (sharedLambdas(column.exprId)) neverInlined(column) else column
    }
    lifter.plan = Project(lifter.plan.output ++ lifted, lifter.plan)
  }

  /**
   * Spark evaluates a subexpression once for all the terms of one filter, but not across stages. The
   * lifter shares plain calls. A higher-order function with a call becomes a column to be shared.
   */
  private def shareLambdas(terms: List[Expression]): List[Expression] = terms match {
    case Nil => Nil
    case term :: later =>
      def isCopy(of: Expression)(other: Expression) =
        other.isInstanceOf[HigherOrderFunction] && canonicalKey(other) == canonicalKey(of)
      val repeated = alwaysEvaluated(term).find { part =>
        part.isInstanceOf[HigherOrderFunction] && part.deterministic &&
        later.exists(_.exists(isCopy(part)))
      }
      repeated.fold(term :: shareLambdas(later)) { function =>
        val column = Alias(function, function.prettyName)()
        waiting(column.exprId) = column
        sharedLambdas += column.exprId
        shareLambdas(terms.map(_.transformDown {
          case e if isCopy(function)(e) => column.toAttribute
        }))
      }
  }

  /** When Spark plans a scan, it copies a deterministic column into each filter that reads it. */
  private def neverInlined(column: Alias): Alias = {
    val marked = column.transformUp { case udf: RustUdf =>
      udf.copy(function = udf.function.copy(isDeterministic = false))
    }
    marked.asInstanceOf[Alias]
  }

  /** The subexpressions that contain a call and that no short circuit can skip, outermost first. */
  private def alwaysEvaluated(expression: Expression): Seq[Expression] =
    if (!hasUdf(expression)) Nil
    else {
      val skips = ShortCircuits.skips(expression, expression.children)
      val reached = expression.children.indices.filter(skips(_).contains(Nil))
      expression +: reached.map(expression.children).flatMap(alwaysEvaluated)
    }

  private def endStage(): Unit = {
    stage.reduceOption(And).foreach(all => lifter.plan = Filter(all, lifter.plan))
    stage.clear()
  }

  /** Terms that can't fail, or that prune files, go first and unchanged, so the scan can use them. */
  private def splitForScan(condition: Expression): (Seq[Expression], Seq[Expression]) = {
    val terms = splitConjunctivePredicates(condition)
    val partitions = AttributeSet(FilterStages.partitionColumns(child))
    def prunesFiles(term: Expression) =
      term.references.nonEmpty && term.references.subsetOf(partitions)
    terms.partition { term =>
      condition.deterministic && waitingFor(term).isEmpty && (cannotFail(term) || prunesFiles(term))
    }
  }

  /** As in Spark's filter, a projected column is tested for null just before a term reads it. */
  private def inOrder(terms: Seq[Expression]): Seq[Expression] = {
    val (nullTests, others) = terms.partition {
      case IsNotNull(column: Attribute) => waiting.contains(column.exprId)
      case _ => false
    }
    def position(nullTest: Expression) =
      others.takeWhile(other => !nullTest.references.subsetOf(other.references)).length
    val positioned = nullTests.map(test => test -> position(test)) ++ others.zipWithIndex
    positioned.sortBy(_._2).map(_._1)
  }
}

private[rust] object FilterStages {

  def partitionColumns(plan: LogicalPlan): Seq[Attribute] = plan match {
    case PhysicalOperation(_, _, scan: LogicalRelation) =>
      scan.relation match {
        case files: HadoopFsRelation =>
          scan.output.filter(column => files.partitionSchema.fieldNames.contains(column.name))
        case _ => Nil
      }
    case _ => Nil
  }
}
