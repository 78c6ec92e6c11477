package org.apache.spark.sql.rust.execution.nested

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.Literal.TrueLiteral
import org.apache.spark.sql.rust.execution.scalar.{RustCall, RustUdf}
import org.apache.spark.sql.types.DataType

/**
 * A higher-order function that has been lifted into a `RustEval` of its own, since its lambda has
 * Rust calls. It is evaluated on the rows for which `guard` is true, and is null elsewhere.
 *
 * @param lifted
 *   the function, with a `RustCall` for each call in its lambda so that no rule lifts it again
 */
final case class LambdaCall(lifted: Expression, guard: Expression)
    extends Expression
    with Unevaluable {

  /** The function as Spark would evaluate it. */
  def function: HigherOrderFunction = lifted
    .transformUp { case call: RustCall => RustUdf(call.function, call.arguments) }
    .asInstanceOf[HigherOrderFunction]

  override def children: Seq[Expression] = Seq(lifted, guard)
  override def dataType: DataType = lifted.dataType
  override def nullable: Boolean = true
  override def toString: String = if (guard == TrueLiteral) s"$lifted" else s"$lifted WHEN $guard"

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): LambdaCall =
    LambdaCall(replaced(0), replaced(1))
}

private[rust] object LambdaCall {

  /** Returns nothing for a function whose evaluations of its lambda depend on one another. */
  def of(function: Expression, guard: Expression): Option[LambdaCall] =
    Some(function).filter(isElementwise).map { _ =>
      val lambda = function.children.last.transformDown { case udf: RustUdf =>
        RustCall(udf.function, udf.arguments :+ TrueLiteral)
      }
      LambdaCall(function.withNewChildren(function.children.init :+ lambda), guard)
    }

  private def isElementwise(function: Expression): Boolean = function match {
    case _: ArrayTransform | _: ArrayFilter | _: ZipWith => true
    case _: TransformKeys | _: TransformValues | _: MapFilter | _: MapZipWith => true
    // `exists` and `forall` interleave the elements of several rows, which would change the values
    // that a nondeterministic lambda gives each.
    case _: ArrayExists | _: ArrayForAll => function.children.last.deterministic
    case _ => false
  }
}
