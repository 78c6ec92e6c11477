package org.apache.spark.sql.rust.execution.table

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.execution.{PartitioningPreservingUnaryExecNode, SparkPlan}
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, WorkerMetrics}
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowRunner}
import org.apache.spark.sql.rust.execution.scalar.{RustUdf, ScalarFunction}
import org.apache.spark.sql.rust.protocol.FlowMode
import org.apache.spark.sql.rust.worker.OperatorLeases
import org.apache.spark.sql.types._

/**
 * A Rust table function whose columns are fixed.
 *
 * @param signature
 *   its parameters, and the type of one result
 * @param isRecord
 *   whether a result is a struct whose fields are the columns, and not a single column
 * @param isOuter
 *   whether an input row with no results still yields a row, of nulls
 */
final case class TableFunction(signature: ScalarFunction, isRecord: Boolean, isOuter: Boolean)

/** A call of a table function. Spark puts it in a `Generate`, which `RustGenerateExec` runs. */
abstract class FlowGenerator extends Expression with Generator with CodegenFallback {
  def call: FlowCall

  override def eval(input: InternalRow): Iterator[InternalRow] =
    throw new IllegalStateException(s"`$prettyName` is in a session that lacks the Rust operators")
}

/** A call of a table function whose columns are those of a Rust type. */
final case class RustGenerator(function: TableFunction, children: Seq[Expression])
    extends FlowGenerator
    with ImplicitCastInputTypes {

  /** Arguments are checked and cast as a scalar function's are. */
  private def scalar = RustUdf(function.signature, children)

  override def prettyName: String = scalar.name
  override def toString: String = scalar.toString
  override def inputTypes: Seq[AbstractDataType] = scalar.inputTypes
  override def checkInputDataTypes(): TypeCheckResult = scalar.checkInputDataTypes()
  override lazy val deterministic: Boolean = scalar.deterministic

  override def elementSchema: StructType = function.signature.result match {
    case row: StructType if function.isRecord => row
    case value => new StructType().add("value", value)
  }

  override def call: FlowCall = {
    val mode = if (function.isRecord) FlowMode.Fields else 0
    FlowCall(function.signature.code, function.signature.result, mode)
  }

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): RustGenerator =
    copy(children = RustUdf.newArguments(prettyName, children, replaced))
}

/**
 * Joins the `kept` columns of each input row to the rows that a table function returns for it. The
 * worker adds a last column, the index of each result's input row.
 */
final case class RustGenerateExec(
    generator: FlowGenerator,
    kept: Seq[Attribute],
    isOuter: Boolean,
    results: Seq[Attribute],
    child: SparkPlan)
    extends PartitioningPreservingUnaryExecNode {

  override def output: Seq[Attribute] = kept ++ results
  override def producedAttributes: AttributeSet = AttributeSet(results)
  override protected def outputExpressions: Seq[NamedExpression] = kept
  override lazy val metrics: Map[String, SQLMetric] = WorkerMetrics.create(sparkContext)

  override def simpleString(maxFields: Int): String =
    results.mkString(s"$nodeName $generator, [", ", ", if (isOuter) "], outer" else "]")

  override protected def doExecute(): RDD[InternalRow] = {
    val inner = generator.call
    val call = if (isOuter) inner.copy(mode = inner.mode | FlowMode.Outer) else inner
    val arguments = BindReferences.bindReferences(generator.children, child.output)
    val held = BindReferences.bindReferences[Expression](kept, child.output)
    val replySchema = generator.elementSchema.add("parent", IntegerType)
    val (types, limits, workerMetrics) =
      (output.map(_.dataType), BatchLimits(conf), WorkerMetrics(metrics))
    val leases = new OperatorLeases(call.code.binary)

    child.execute().mapPartitionsWithIndexInternal { (partition, rows) =>
      if (!rows.hasNext) Iterator.empty
      else {
        val pager = new ArgumentPager(rows, partition, arguments, held, limits)
        val (joined, toOutput) = (new JoinedRow, Batch.unsafeProjection(types))
        new FlowRunner(call, pager, replySchema, limits, Some(workerMetrics), leases.next())
          .flatMap { batch =>
            val parents = batch.column(batch.numCols - 1)
            Iterator.tabulate[InternalRow](batch.numRows) { i =>
              toOutput(joined(pager.held(parents.getInt(i)), batch.getRow(i)))
            }
          }
      }
    }
  }

  override protected def withNewChildInternal(replaced: SparkPlan): RustGenerateExec =
    copy(child = replaced)
}
