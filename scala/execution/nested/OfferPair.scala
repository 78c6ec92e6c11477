package org.apache.spark.sql.rust.execution.nested

import java.util.function.Predicate

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Expression, UnsafeProjection, UnsafeRow}
import org.apache.spark.sql.catalyst.expressions.codegen._
import org.apache.spark.sql.catalyst.expressions.codegen.Block._
import org.apache.spark.sql.types.{BooleanType, DataType}

/**
 * A join condition that passes each candidate pair to the `JoinEvaluation` that is reading the
 * join, which stores it for evaluation in a batch. A candidate pair is a streamed row and a build
 * row on which Spark would test the condition.
 *
 * It is false, except where a semi, anti or existence join can skip the streamed row's other pairs.
 */
private[rust] final case class OfferPair(children: Seq[Expression]) extends Expression {
  @transient private lazy val toPair = UnsafeProjection.create(children)

  override def dataType: DataType = BooleanType
  override def nullable: Boolean = false
  override def stateful: Boolean = true
  override def eval(input: InternalRow): Any = PairReceiver.test(toPair(input))

  override protected def doGenCode(ctx: CodegenContext, ev: ExprCode): ExprCode = {
    val pair = GenerateUnsafeProjection.createCode(ctx, children)
    val receiver = ctx.addReferenceObj("receiver", PairReceiver, classOf[Predicate[_]].getName)
    val offer = code"""
      ${pair.code}
      boolean ${ev.value} = $receiver.test(${pair.value});"""
    ev.copy(code = offer, isNull = FalseLiteral)
  }

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): OfferPair =
    OfferPair(replaced)
}

/** Passes a pair to the innermost operator that is reading a join on this thread. */
private[nested] case object PairReceiver extends Predicate[UnsafeRow] {
  @transient private val current = new ThreadLocal[Predicate[UnsafeRow]]

  override def test(pair: UnsafeRow): Boolean = current.get.test(pair)

  def receiving[T](receiver: Predicate[UnsafeRow])(readJoin: => T): T = {
    val outer = current.get
    current.set(receiver)
    try readJoin
    finally current.set(outer)
  }
}
