package org.apache.spark.sql.rust.execution.scalar

import scala.util.Try

import org.apache.spark.TaskContext
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.{LogicalPlan, Project, Statistics, UnaryNode}
import org.apache.spark.sql.execution.{
  OrderPreservingUnaryExecNode,
  PartitioningPreservingUnaryExecNode,
  SparkPlan
}
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.rust.arrow.Layout
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.types.{DataType, NullType, UserDefinedType}
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * The logical operator for lifted scalar calls. It outputs the `kept` columns of its child, and
 * then the result of each [[RustCall]].
 *
 * @param reusesResults
 *   whether a row with the same inputs as the row before it gets that row's results without a call
 */
final case class RustEval(
    calls: Seq[Expression],
    results: Seq[Attribute],
    kept: Seq[Attribute],
    child: LogicalPlan,
    reusesResults: Boolean = false)
    extends UnaryNode {
  override def output: Seq[Attribute] = kept ++ results
  override def producedAttributes: AttributeSet = AttributeSet(results)
  override def maxRows: Option[Long] = child.maxRows

  /** Join strategies are chosen by size, so it is estimated as that of a projection would be. */
  override def stats: Statistics = Project(output, child).stats

  override protected def withNewChildInternal(replaced: LogicalPlan): RustEval =
    copy(child = replaced)
}

/**
 * Runs scalar Rust functions a batch at a time. Only their arguments go to the worker.
 *
 * Over a columnar child it is columnar: the child's vectors pass through untouched, beside vectors
 * that read the worker's reply in place. Over rows, it buffers them until their batch's results
 * arrive.
 */
final case class RustEvalExec(
    calls: Seq[Expression],
    results: Seq[Attribute],
    kept: Seq[Attribute],
    child: SparkPlan,
    reusesResults: Boolean)
    extends PartitioningPreservingUnaryExecNode
    with OrderPreservingUnaryExecNode {

  override def output: Seq[Attribute] = kept ++ results
  override def producedAttributes: AttributeSet = AttributeSet(results)
  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext)

  override protected def outputExpressions: Seq[NamedExpression] = kept
  override protected def orderingExpressions: Seq[SortOrder] = child.outputOrdering

  override def supportsColumnar: Boolean =
    child.supportsColumnar && calls.forall(RustEvalExec.suitsVectors) &&
      results.forall(result => RustEvalExec.isSafeAsVector(result.dataType))

  override def simpleString(maxFields: Int): String = {
    val named = calls.zip(results).map { case (call, result) => s"$call AS $result" }
    s"$nodeName [${named.mkString(", ")}], ${if (supportsColumnar) "columnar" else "from rows"}"
  }

  /**
   * Returns a factory of a runner for each partition. It is sent to tasks, so it must not capture
   * the plan.
   */
  private def runnerFactory: Int => ScalarRunner = {
    val bound = BindReferences.bindReferences(calls, child.output).map(_.asInstanceOf[RustCall])
    val maxBytes = BatchLimits(conf).bytes
    partition => {
      val program = ScalarProgram(bound)
      new ScalarRunner(
        program,
        Lease.shared(TaskContext.get(), program.binary),
        partition,
        maxBytes)
    }
  }

  override protected def doExecuteColumnar(): RDD[ColumnarBatch] = {
    val (newRunner, workerMetrics, limits) =
      (runnerFactory, WorkerMetrics(metrics), BatchLimits(conf))
    val input = AttributeSeq(child.output)
    val ordinals = kept.map(column => input.indexOf(column.exprId)).toArray
    child.executeColumnar().mapPartitionsWithIndexInternal { (partition, batches) =>
      val filled = batches.filter(_.numRows > 0)
      if (!filled.hasNext) Iterator.empty
      else new ColumnarEvaluation(filled, ordinals, newRunner(partition), limits, workerMetrics)
    }
  }

  override protected def doExecute(): RDD[InternalRow] = {
    val (newRunner, workerMetrics, limits) =
      (runnerFactory, WorkerMetrics(metrics), BatchLimits(conf))
    val held = BindReferences.bindReferences[Expression](kept, child.output)
    val types = output.map(_.dataType)
    val inputs = Option(AttributeSet(calls).toSeq)
      .filter(_ => reusesResults)
      .map(BindReferences.bindReferences[Expression](_, child.output))
    child.execute().mapPartitionsWithIndexInternal { (partition, rows) =>
      if (!rows.hasNext) Iterator.empty
      else new RowEvaluation(rows, held, inputs, types, newRunner(partition), limits, workerMetrics)
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustEvalExec =
    copy(child = replaced)
}

private[rust] object RustEvalExec {

  /**
   * Whether `input` can be evaluated on the rows of a columnar batch. Spark's views of a nested
   * vector read a null item as a value, in the expressions for which it generates no code.
   */
  def suitsVectors(input: Expression): Boolean = input match {
    case _: Attribute => true
    case Alias(named, _) => suitsVectors(named)
    case call: RustCall => call.children.forall(suitsVectors)
    case _ =>
      input.references.forall(column =>
        Try(Layout(column.dataType)).toOption.exists(_.children.isEmpty))
  }

  /**
   * Whether a column of this type may be output as a vector. Spark's views of nested vectors can't
   * copy every type.
   */
  def isSafeAsVector(dataType: DataType): Boolean = Layout(dataType).children.forall {
    case NullType | _: UserDefinedType[_] => false
    case nested =>
      nested.typeName != "variant" && Layout(nested) != Layout.MonthDayNano && isSafeAsVector(
        nested)
  }
}
