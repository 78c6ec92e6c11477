package org.apache.spark.sql.rust.execution.nested

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.execution.scalar._
import org.apache.spark.sql.rust.worker.Lease

/**
 * A bound expression whose Rust calls have been lifted into stages, so that an operator can
 * evaluate it in batches on rows of its own: a lambda's elements, or a join's candidate pairs.
 *
 * Each stage, and then `value`, reads an input row followed by the results of the earlier stages.
 * So a wide input column is never copied from stage to stage.
 *
 * @param width
 *   the number of columns in an input row
 */
private[rust] final case class StagedExpression(width: Int, stages: Seq[Stage], value: Expression)

/** What all the stages of an operator share within one partition. */
private[rust] final case class StageContext(
    partition: Int,
    limits: BatchLimits,
    workerMetrics: WorkerMetrics)

/** One batched step of an expression. It outputs each row's pass-through columns and results. */
private[rust] trait Stage extends Serializable {

  /**
   * The returned iterator reads ahead in `rows`, but throws an error only when the row that caused
   * it is requested. It can be reused: if `rows` has more rows after it has ended, so does the
   * iterator.
   */
  def open(rows: Iterator[InternalRow], context: StageContext): Iterator[InternalRow]
}

/** Scalar calls that share a round trip. */
private[rust] final case class CallStage(calls: Seq[RustCall], kept: Seq[Expression])
    extends Stage {

  override def open(rows: Iterator[InternalRow], context: StageContext): Iterator[InternalRow] = {
    val program = ScalarProgram(calls)
    val lease = Lease.shared(TaskContext.get(), program.binary)
    val runner = new ScalarRunner(program, lease, context.partition, context.limits.bytes)
    val types = (kept ++ calls).map(_.dataType)
    new RowEvaluation(rows, kept, None, types, runner, context.limits, context.workerMetrics)
  }
}
