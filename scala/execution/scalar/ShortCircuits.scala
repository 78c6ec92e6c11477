package org.apache.spark.sql.rust.execution.scalar

import scala.util.Try

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate._
import org.apache.spark.sql.catalyst.expressions.objects.InvokeLike
import org.apache.spark.sql.types.DecimalType

/**
 * Describes when Spark does not evaluate a child of an expression.
 *
 * A lifted call returns null on the rows that it skips. So a condition may be listed here only if the
 * parent's result does not depend on the child whenever that condition is true.
 */
private[rust] object ShortCircuits {

  /**
   * A branch's conditions repeat the tests of the branches before it. Above this many tests in all,
   * a round trip for each row is cheaper than computing them.
   */
  private val MaxRepeatedTests = 10000L

  private val NullPropagatingClasses: Set[Class[_]] = Set(
    classOf[UnaryExpression],
    classOf[BinaryExpression],
    classOf[TernaryExpression],
    classOf[QuaternaryExpression],
    classOf[QuinaryExpression],
    classOf[SeptenaryExpression]
  )

  /** The indexes of the children, such that a child's conditions read only those before it. */
  def evaluationOrder(parent: Expression): Seq[Int] = parent match {
    case _: DivModLike | _: Pmod | _: AggregateExpression => parent.children.indices.reverse
    case _ => parent.children.indices
  }

  /**
   * For the index of a child, returns the conditions under which Spark skips it, in the order in
   * which they may be tested, or `None` if they are unknown. Any one that is true skips the child.
   *
   * @param child
   *   returns the current, possibly rewritten, child at an index
   */
  def skips(parent: Expression, child: Int => Expression): Int => Option[Seq[Expression]] = {
    val count = parent.children.length
    val never = Some(Nil)
    def before(index: Int) = (0 until index).map(child)
    def afterNull(index: Int) = Some(before(index).flatMap(nullTests))
    def branching(skipsOf: Int => Seq[Expression]): Int => Option[Seq[Expression]] =
      if (parent.children.count(RustUdf.hasUdf).toLong * count <= MaxRepeatedTests) { index =>
        Some(skipsOf(index))
      } else index => never.filter(_ => index == 0)

    parent match {
      case _: If => index => Some(Seq(Nil, Seq(isNotTrue(child(0))), Seq(child(0)))(index))
      // Its children are pairs of a test and a value, and then the default.
      case _: CaseWhen =>
        branching { index =>
          val earlierTests = (0 until index - 1 by 2).map(child)
          if (index % 2 == 1) earlierTests :+ isNotTrue(child(index - 1)) else earlierTests
        }
      case _: Coalesce => branching(before(_).map(IsNotNull))
      case _: In =>
        branching { index =>
          val earlier = before(index)
          earlier.take(1).flatMap(nullTests) ++
            (if (index > 1) Seq(In(earlier.head, earlier.tail)) else Nil)
        }
      case _: Elt =>
        branching(index => before(index.min(1)).map(n => isNotTrue(EqualTo(n, Literal(index)))))
      case _: And => index => Some(before(index).map(Not))
      case _: Or => index => Some(before(index))
      case _: NaNvl => index => Some(before(index).map(left => Not(IsNaN(left))))
      case _: DivModLike | _: Pmod =>
        index => if (index == 1) never else Some(nullTests(child(1)) ++ zeroTest(parent, child(1)))
      case _: AggregateExpression =>
        index => Some((index + 1 until count).map(child).map(isNotTrue))
      case other: ConditionalExpression =>
        index => never.filter(_ => other.alwaysEvaluatedInputs.exists(_ eq other.children(index)))
      case function: HigherOrderFunction =>
        index => if (index < function.arguments.length) afterNull(index) else None

      case udf: RustUdf =>
        index => Some((0 until index).filter(udf.function.requires).map(child).flatMap(nullTests))

      // Whether these evaluate their first child depends on the group's earlier rows.
      case First(_, false) | _: MaxMinBy => index => never.filter(_ => index > 0)
      case _: TryEval => _ => None
      case _: Count | _: Covariance | _: PearsonCorrelation => afterNull
      case _: ArrayAppend | _: ArrayInsert | _: ArrayJoin | _: Concat | _: Sequence => afterNull
      case _ if propagatesNull(parent) => afterNull
      case _ if evaluatesAllChildren(parent) => _ => never

      // Any other expression may stop at a null child, but nearly all start with their first.
      case _ =>
        val startsWithFirst = parent match {
          case _: ArrayRepeat | _: StringLocate | _: TruncInstant => false
          case _ => true
        }
        def isOnlyNullable(index: Int) =
          (0 until count).forall(other => other == index || !child(other).nullable)
        index => never.filter(_ => index == 0 && startsWithFirst || isOnlyNullable(index))
    }
  }

  def isNotTrue(test: Expression): Expression = Not(EqualNullSafe(test, Literal.TrueLiteral))

  /** Whether evaluating it on a row that Spark would have skipped can do no harm. */
  def cannotFail(expression: Expression): Boolean = !expression.exists {
    case _: Attribute | _: BoundReference | _: Literal | _: GetStructField => false
    case _: IsNull | _: IsNotNull => false
    case _: BinaryComparison | _: In | _: InSet | _: StringPredicate => false
    case _: And | _: Or | _: Not | _: DynamicPruning => false
    case cast: Cast => !Cast.canUpCast(cast.child.dataType, cast.dataType)
    case _ => true
  }

  /** Whether it is null if any child is null, and so evaluates no child after a null one. */
  def propagatesNull(expression: Expression): Boolean = expression match {
    case _: BinaryArithmetic | _: Cast => true
    case call: InvokeLike => call.propagateNull
    case _ =>
      val eval = expression.getClass.getMethod("eval", classOf[InternalRow])
      NullPropagatingClasses(eval.getDeclaringClass)
  }

  private def evaluatesAllChildren(parent: Expression): Boolean = parent match {
    case _: ConcatWs | _: FormatString | _: MapConcat | _: ArraysZip => true
    case _: Greatest | _: Least | _: InvokeLike => true
    case _: UserDefinedExpression | _: AggregateFunction => true
    // One that stops at a null child returns null.
    case _ => !parent.nullable
  }

  /**
   * Conditions of which one is true exactly when `value` is null. They test its columns wherever
   * that is enough, so that `value` is not computed twice.
   */
  private def nullTests(value: Expression): Seq[Expression] = {
    def makesNullsOfItsOwn = value match {
      case _: DivModLike if !value.dataType.isInstanceOf[DecimalType] =>
        !isNonZeroConstant(value.children.last)
      case _ => value.mapChildren(KnownNotNull).nullable
    }
    if (!value.nullable) Nil
    else if (propagatesNull(value) && !makesNullsOfItsOwn) value.children.flatMap(nullTests)
    else Seq(IsNull(value))
  }

  /** Without ANSI mode, a division by zero is null whatever the dividend is. */
  private def zeroTest(division: Expression, divisor: Expression): Option[Expression] = {
    def ofZeros = division.mapChildren(operand => Literal.default(operand.dataType))
    if (isNonZeroConstant(divisor) || Try(ofZeros.eval()).isFailure) None else Some(isZero(divisor))
  }

  private def isZero(number: Expression) = EqualTo(number, Literal.default(number.dataType))

  private def isNonZeroConstant(number: Expression): Boolean =
    number.isInstanceOf[Literal] && isZero(number).eval() == false
}
