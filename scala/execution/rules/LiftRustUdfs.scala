package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.optimizer.{ColumnPruning, RemoveNoopOperators}
import org.apache.spark.sql.catalyst.plans.InnerLike
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.rust.execution.aggregate.FinishInBatches
import org.apache.spark.sql.rust.execution.batching.ExactKey
import org.apache.spark.sql.rust.execution.scalar.{RustEval, RustUdf}
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf
import org.apache.spark.sql.rust.execution.scalar.ShortCircuits.cannotFail

/**
 * Moves the Rust calls of each operator into a `RustEval` below it, which runs them in batches. It
 * runs after Spark's own rules, which have pushed filters down and pruned columns as they do around
 * a Scala UDF.
 * {{{
 * Join f(a) = b          Project [a, b]
 * :- left                +- Join r = b
 * +- right                  :- RustEval [f(a) AS r]
 *                           :  +- left
 *                           +- right
 * }}}
 */
private[rust] object LiftRustUdfs extends Rule[LogicalPlan] with PredicateHelper {

  override def apply(plan: LogicalPlan): LogicalPlan = plan match {
    // Spark rewrites a correlated subquery as a join, which this rule then sees in the outer plan.
    case subquery: Subquery if subquery.correlated => plan
    case _ if calls(plan) == 0 || LowLatency(plan) => plan
    case _ =>
      val lifted = lift(DeferProjectedCalls(plan))
      if (calls(lifted) == calls(plan)) plan
      else {
        // Dynamic partition pruning reuses a broadcast only if its copy of the build side is equal.
        RestateOrder(trim(RemoveNoopOperators(ColumnPruning(lifted)))).transformAllExpressions {
          case pruning: DynamicPruningSubquery =>
            pruning.withNewPlan(apply(FinishInBatches(pruning.buildQuery)))
        }
      }
  }

  /** Spark repeats this rule until the plan is unchanged, so it must change nothing unless it lifts a call. */
  private def calls(plan: LogicalPlan): Int =
    plan.map(_.expressions.map(_.collect { case udf: RustUdf => udf }.length).sum).sum

  private def lift(plan: LogicalPlan): LogicalPlan = plan match {
    // Spark moves projections under a limit. A batch must not run on the rows that this drops.
    case Limit(count, Projections(lists, child)) if canLimitFirst(lists, child) =>
      lift(lists.foldRight[LogicalPlan](Limit(count, child))(Project(_, _)))
    case GlobalLimit(count, Offset(skipped, LocalLimit(both, Projections(lists, child))))
        if canLimitFirst(lists, child) =>
      val page = GlobalLimit(count, Offset(skipped, LocalLimit(both, child)))
      lift(lists.foldRight[LogicalPlan](page)(Project(_, _)))
    case LocalLimit(count, Projections(lists, child)) if !child.isStreaming =>
      LocalLimit(count, lift(lists.foldRight[LogicalPlan](LocalLimit(count, child))(Project(_, _))))

    // Spark plans a limit as a top-k only if at most one projection stands between it and the sort.
    case Project(list, sort: Sort) if sort.order.exists(hasUdf) =>
      liftFrom(Project(list, liftFrom(sort.mapChildren(lift))))

    // One lifter serves both, since Spark may have copied a projection's call into the filter.
    case Project(list, Staged(lifter)) => Project(lifter.lift(list), lifter.plan)
    case Staged(lifter) => withOutput(plan.output, lifter.plan)

    case _ =>
      val node = plan.mapChildren(lift)
      if (node.expressions.exists(hasUdf)) withOutput(node.output, liftFrom(node)) else node
  }

  /**
   * Whether the global limit moves below the projections too. Only under a global limit does Spark
   * take a sort's first rows in order, and read a stream to its end so that operators save their
   * state. A stream's limit shuffles, so `input_file_name()` and the like must not move across it.
   */
  private def canLimitFirst(lists: List[Seq[NamedExpression]], child: LogicalPlan): Boolean =
    child match {
      case sort: Sort if sort.global => true
      case _ => child.isStreaming && lists.flatten.forall(_.deterministic)
    }

  /** A stack of projections, outermost first, of which at least one has a call. */
  private object Projections {
    def unapply(plan: LogicalPlan): Option[(List[Seq[NamedExpression]], LogicalPlan)] =
      Some(peel(plan)).filter { case (lists, _) => lists.flatten.exists(hasUdf) }

    private def peel(plan: LogicalPlan): (List[Seq[NamedExpression]], LogicalPlan) = plan match {
      case Project(list, child) =>
        val (lists, bottom) = peel(child)
        (list :: lists, bottom)
      case _ => (Nil, plan)
    }
  }

  private def withOutput(output: Seq[Attribute], plan: LogicalPlan): LogicalPlan =
    if (plan.output.map(_.exprId) == output.map(_.exprId)) plan else Project(output, plan)

  private def liftFrom(node: LogicalPlan): LogicalPlan = {
    def over[T <: Expression](child: LogicalPlan, expressions: Seq[T])(
        rebuild: (Seq[T], LogicalPlan) => LogicalPlan) = {
      val lifter = new Lifter(child)
      rebuild(lifter.lift(expressions), lifter.plan)
    }
    node match {
      case Project(list, child) => over(child, list)(Project(_, _))
      case sort: Sort => over(sort.child, sort.order)((o, c) => sort.copy(order = o, child = c))
      case aggregate: Aggregate => liftFromAggregate(DeferPickedCalls(aggregate))
      case join: Join => liftFromJoin(join)
      case expand: Expand =>
        over(expand.child, expand.projections.flatten) { (all, child) =>
          expand.copy(projections = all.grouped(expand.output.length).toVector, child = child)
        }
      case generate: Generate =>
        over[Expression](generate.child, Seq(generate.generator)) { (generator, child) =>
          val added = generate.child.output.length until child.output.length
          generate.copy(
            generator = generator.head.asInstanceOf[Generator],
            unrequiredChildIndex = generate.unrequiredChildIndex ++ added,
            child = child)
        }
      case shuffle: RepartitionByExpression =>
        over(shuffle.child, shuffle.partitionExpressions) { (keys, child) =>
          shuffle.copy(partitionExpressions = keys, child = child)
        }
      case _ => node
    }
  }

  /** A filter that has a call, or that is directly above projections with one, split into stages. */
  private object Staged {
    def unapply(plan: LogicalPlan): Option[Lifter] = plan match {
      case Filter(condition, Projections(lists, child)) if hasDistinctIds(lists, child) =>
        Some(new FilterStages(aliases(lists), lift(child)).filter(condition))
      case Filter(condition, child) if hasUdf(condition) =>
        Some(new FilterStages(Nil, lift(child)).filter(condition))
      case _ => None
    }

    private def aliases(lists: List[Seq[NamedExpression]]): Seq[Alias] =
      lists.reverse.flatten.collect { case alias: Alias => alias }

    /** The stages keep all these columns side by side, and an alias may reuse its input's id. */
    private def hasDistinctIds(lists: List[Seq[NamedExpression]], child: LogicalPlan): Boolean = {
      val ids = aliases(lists).map(_.exprId) ++ child.output.map(_.exprId).distinct
      ids.distinct.length == ids.length
    }
  }

  /** Calls in keys and in aggregates' arguments run below it, and calls on its results above. */
  private def liftFromAggregate(node: Aggregate): LogicalPlan = {
    val parts = scala.collection.mutable.ArrayBuffer.empty[NamedExpression]
    val sharedParts = scala.collection.mutable.Map.empty[ExactKey, Attribute]
    def onResults(expression: Expression): Expression = expression match {
      case _ if expression.foldable => expression
      case _
          if expression.isInstanceOf[AggregateExpression] ||
            node.groupingExpressions.exists(_.semanticEquals(expression)) =>
        def added = (parts += Alias(expression, "part")()).last.toAttribute
        if (!expression.deterministic) added
        else sharedParts.getOrElseUpdate(ExactKey(expression.canonicalized), added)
      case _ => expression.mapChildren(onResults)
    }
    val above = node.aggregateExpressions.map { result =>
      if (hasUdf(result)) onResults(result).asInstanceOf[NamedExpression]
      else {
        parts += result
        result.toAttribute
      }
    }
    val below = new Lifter(node.child)
    val (keys, values) =
      below.lift(node.groupingExpressions ++ parts).splitAt(node.groupingExpressions.length)
    val named = values.map(_.asInstanceOf[NamedExpression])
    val after = new Lifter(
      node.copy(groupingExpressions = keys, aggregateExpressions = named, child = below.plan))
    Project(after.lift(above), after.plan)
  }

  /**
   * A key is computed for every row of its side. Other terms see only the pairs that the keys
   * match: an inner join can filter afterwards, and any other join keeps them in its condition.
   */
  private def liftFromJoin(join: Join): LogicalPlan = {
    // The checkpoints of a join of two streams have no column for a higher-order function's result.
    val liftsLambdas = !join.children.forall(_.isStreaming)
    val left = new Lifter(join.left, liftsLambdas = liftsLambdas)
    val right = new Lifter(join.right, liftsLambdas = liftsLambdas)
    def sideOf(key: Expression) = Seq(left, right).find { side =>
      key.deterministic && key.references.nonEmpty && key.references.subsetOf(side.plan.outputSet)
    }
    val terms = join.condition.toSeq.flatMap(splitConjunctivePredicates).map {
      case equal @ Equality(a, b) if Seq(a, b).flatMap(sideOf).distinct.length == 2 =>
        equal.mapChildren(key => sideOf(key).fold(key)(_.lift(Seq(key)).head))
      case other => other
    }
    val isInner = join.joinType.isInstanceOf[InnerLike]
    val (before, fromFirstCall) = if (isInner) terms.span(!hasUdf(_)) else (terms, Nil)
    val (keys, after) = fromFirstCall.partition {
      // A key stays one even if its call could not be lifted, or the join would be a nested loop.
      case Equality(a, b) => Seq(a, b).flatMap(sideOf).distinct.length == 2
      case term => cannotFail(term) || !hasUdf(term) && term.references.exists(isEventTime)
    }
    val joined = join.copy(left.plan, right.plan, condition = (before ++ keys).reduceOption(And))
    after.reduceOption(And).fold[LogicalPlan](joined)(new FilterStages(Nil, joined).filter(_).plan)
  }

  /** A join of two streams drops old state by the terms of its condition that read such a column. */
  private def isEventTime(column: Attribute): Boolean =
    column.metadata.contains(EventTimeWatermark.delayKey)

  /** Drops the columns that only calls need, and keeps a file scan next to the operator. */
  private def trim(plan: LogicalPlan): LogicalPlan = plan.transformDown {
    case parent: UnaryNode if parent.isInstanceOf[Project] || parent.isInstanceOf[Aggregate] =>
      parent.mapChildren {
        case eval: RustEval => eval.copy(kept = eval.kept.filter(parent.references.contains))
        case other => other
      }
    // A scan always outputs its partition columns, and a projection to drop them is not columnar.
    case eval @ RustEval(_, _, _, Project(list, scan), _)
        if list.forall(_.isInstanceOf[Attribute]) =>
      val needed = AttributeSet(list ++ FilterStages.partitionColumns(scan))
      eval.copy(child = Project(scan.output.filter(needed.contains), scan))
  }
}
