package org.apache.spark.sql.rust.execution.nested

import org.apache.spark.broadcast.Broadcast
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.optimizer.{BuildLeft, BuildRight, BuildSide}
import org.apache.spark.sql.catalyst.plans._
import org.apache.spark.sql.execution._
import org.apache.spark.sql.execution.joins._
import org.apache.spark.sql.rust.execution.scalar.RustUdf.hasUdf
import org.apache.spark.sql.types.BooleanType

/**
 * Rewrites a join whose condition has Rust calls into one that only finds the candidate pairs.
 *
 * The derived join has the same strategy and inputs. Its condition is an `OfferPair`, which matches
 * nothing, so it outputs each streamed row exactly once, right after that row's pairs. If the
 * original keeps unmatched rows of the build side, the derived join also outputs every build row,
 * with a unique ID, after its last pair. For a sort-merge join, the build side is the buffered one.
 *
 * @param rebuild
 *   returns the same kind of join with another type, condition, left and right child
 */
private[rust] final class PairJoin private (
    val original: BaseJoinExec,
    buildSide: BuildSide,
    rebuild: (JoinType, Option[Expression], SparkPlan, SparkPlan) => SparkPlan)
    extends PredicateHelper {
  import original.{joinType, left, right}

  private val isSearch = LeftExistence.unapply(joinType).isDefined
  private val (build, buildKeys) =
    if (buildSide == BuildLeft) (left, original.leftKeys) else (right, original.rightKeys)
  private val streamedOuter = if (buildSide == BuildLeft) RightOuter else LeftOuter
  private val keepsBuildRows = !isSearch && joinType != streamedOuter
  private val buildRowId = Alias(MonotonicallyIncreasingID(), "buildRowId")()
  private val buildRowIdColumns = Seq(buildRowId.toAttribute).filter(_ => keepsBuildRows)

  /** The conjuncts before the first Rust call stay in Spark's join, and filter the pairs. */
  private val (plainConjuncts, batchedConjuncts) =
    original.condition.toSeq.flatMap(splitConjunctivePredicates).span(!hasUdf(_))

  /** The part of the condition that is evaluated in batches, on the `pairColumns`. */
  val condition: Expression = batchedConjuncts.reduce(And)

  /** The build columns that an outer join outputs for a match. The streamed row has the others. */
  private val matchColumns = if (isSearch) Nil else buildRowIdColumns ++ build.output

  /**
   * The columns that `OfferPair` passes on. They include the build side's keys, so that Spark can't
   * mistake it for a condition on the streamed row alone.
   */
  val pairColumns: Seq[Attribute] = {
    val read = AttributeSet(condition +: buildKeys) -- AttributeSet(matchColumns)
    matchColumns ++ (left.output ++ right.output).filter(read.contains)
  }

  private val exists = joinType match {
    case ExistenceJoin(column) => column
    case _ => AttributeReference("exists", BooleanType, nullable = false)()
  }

  lazy val plan: SparkPlan = {
    val offer = plainConjuncts.reduceOption(And).foldRight[Expression](OfferPair(pairColumns)) {
      If(_, _, Literal.FalseLiteral)
    }
    def input(side: SparkPlan) =
      if (keepsBuildRows && (side eq build)) ProjectExec(side.output :+ buildRowId, Prepared(side))
      else Prepared(side)
    val derivedType =
      if (isSearch) ExistenceJoin(exists) else if (keepsBuildRows) FullOuter else joinType
    rebuild(derivedType, Some(offer), input(left), input(right)) match {
      // The generated code offers all the pairs of a key before it outputs any of that key's rows,
      // so a pair's row would be unknown. This join therefore runs without code generation.
      case merge: SortMergeJoinExec if keepsBuildRows => merge
      case other => CollapseCodegenStages()(other)
    }
  }

  def layout(staged: StagedExpression): JoinLayout = {
    def bound(columns: Seq[Attribute], input: Seq[Attribute]) =
      BindReferences.bindReferences[Expression](columns, input)
    val joinColumns = plan.output
    JoinLayout(
      joinType,
      staged,
      joinColumns.length,
      bound(matchColumns, pairColumns),
      bound(original.output, (if (isSearch) Seq(exists) else matchColumns) ++ joinColumns),
      bound(original.output, joinColumns),
      buildRowIdColumns.map(id => joinColumns.indexWhere(_.exprId == id.exprId)).headOption,
      keepsStreamedRows = joinType == FullOuter || joinType == streamedOuter
    )
  }
}

private[rust] object PairJoin {

  /** Returns `None` unless `plan` is a supported join with a Rust call in its condition. */
  def of(plan: SparkPlan): Option[PairJoin] = Some(plan).collect {
    case join: BroadcastHashJoinExec if isSupported(join, join.buildSide) =>
      new PairJoin(
        join,
        join.buildSide,
        (t, c, l, r) => join.copy(joinType = t, condition = c, left = l, right = r))
    case join: BroadcastNestedLoopJoinExec if isSupported(join, join.buildSide) =>
      new PairJoin(
        join,
        join.buildSide,
        (t, c, l, r) => join.copy(joinType = t, condition = c, left = l, right = r))
    case join: ShuffledHashJoinExec if isSupported(join, join.buildSide) =>
      new PairJoin(
        join,
        join.buildSide,
        (t, c, l, r) => join.copy(joinType = t, condition = c, left = l, right = r))
    case join: SortMergeJoinExec if isSupported(join, bufferedSide(join)) =>
      new PairJoin(
        join,
        bufferedSide(join),
        (t, c, l, r) => join.copy(joinType = t, condition = c, left = l, right = r))
  }

  private def bufferedSide(join: SortMergeJoinExec): BuildSide =
    if (join.joinType == RightOuter) BuildLeft else BuildRight

  private def isSupported(join: BaseJoinExec, buildSide: BuildSide): Boolean = {
    val hasSuitableType = (join.joinType, buildSide) match {
      case (LeftOuter | LeftExistence(_), BuildRight) | (RightOuter, BuildLeft) => true
      // These keep unmatched build rows, which need IDs. A broadcast's rows can't be given any.
      case (LeftOuter | RightOuter | FullOuter, _) => join.isInstanceOf[ShuffledJoin]
      case _ => false
    }
    // Only the original join would wait for the result of a subquery.
    hasSuitableType && join.condition.exists { condition =>
      hasUdf(condition) && !condition.exists(_.isInstanceOf[PlanExpression[_]])
    }
  }
}

/** Hides a plan that is ready to run, so that its code generation is not planned again. */
private[rust] final case class Prepared(plan: SparkPlan) extends LeafExecNode {
  override def output: Seq[Attribute] = plan.output
  override protected def doExecute(): RDD[InternalRow] = plan.execute()
  override protected[sql] def doExecuteBroadcast[T](): Broadcast[T] = plan.executeBroadcast()
  override protected[sql] def cleanupResources(): Unit = plan.cleanupResources()
}
