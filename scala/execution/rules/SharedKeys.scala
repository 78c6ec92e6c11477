package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.catalyst.expressions.{Attribute, Expression}
import org.apache.spark.sql.catalyst.plans._
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.rust.execution.batching.ExactKey
import org.apache.spark.sql.rust.execution.scalar.RustEval

/**
 * Finds a call that was lifted further down, as the key of a join or a repartition. The rows are
 * partitioned by that result, so a later join or grouping on the same call needs no shuffle, if
 * it reads the result and does not compute another.
 * {{{
 * Aggregate [f(a)]                   Aggregate [r]
 * +- Project [a]                     +- Project [a, r]
 *    +- Join r = b                      +- Join r = b
 *       :- RustEval [f(a) AS r]            :- RustEval [f(a) AS r]
 *       +- right                           +- right
 * }}}
 */
private[rust] object SharedKeys {

  /** Returns the result of `call`, and `plan` with that result after its own columns. */
  def find(call: Expression, plan: LogicalPlan): Option[(Attribute, LogicalPlan)] =
    // A stream's checkpoint holds the columns of its joins, so those must not change.
    if (plan.isStreaming || !call.deterministic) None
    else {
      exposing(ExactKey(call.canonicalized), plan, Nil).map { case (result, widened) =>
        result -> Project(withColumn(plan.output, result), widened)
      }
    }

  /** @param shuffles the joins and repartitions above `plan`, which must all have that key */
  private def exposing(
      call: ExactKey,
      plan: LogicalPlan,
      shuffles: List[LogicalPlan]): Option[(Attribute, LogicalPlan)] = {
    def below(index: Int, above: List[LogicalPlan] = shuffles) =
      exposing(call, plan.children(index), above).map { case (result, child) =>
        result -> (plan.withNewChildren(plan.children.updated(index, child)) match {
          case Project(list, _) => Project(withColumn(list, result), child)
          case eval: RustEval => eval.copy(kept = withColumn(eval.kept, result))
          case other => other
        })
      }
    plan match {
      case eval: RustEval =>
        val own = eval.calls.zip(eval.results).collectFirst {
          case (other, result)
              if shuffles.nonEmpty && shuffles.forall(_.references.contains(result)) &&
                ExactKey(other.canonicalized) == call =>
            result -> plan
        }
        own.orElse(below(0))
      case _: Project | _: Filter => below(0)
      case _: RepartitionByExpression => below(0, plan :: shuffles)
      // On a side that an outer join fills with nulls, the call may have another result.
      case join: Join =>
        join.joinType match {
          case _: InnerLike => below(0, plan :: shuffles).orElse(below(1, plan :: shuffles))
          case LeftOuter | LeftExistence(_) => below(0, plan :: shuffles)
          case RightOuter => below(1, plan :: shuffles)
          case _ => None
        }
      case _ => None
    }
  }

  private def withColumn[T >: Attribute <: Expression](columns: Seq[T], column: Attribute): Seq[T] =
    if (columns.exists(_.semanticEquals(column))) columns else columns :+ column
}
