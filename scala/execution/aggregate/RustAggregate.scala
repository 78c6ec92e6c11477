package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.{
  AggregateExpression,
  TypedImperativeAggregate
}
import org.apache.spark.sql.catalyst.plans.logical.{Aggregate, LogicalPlan, Subquery}
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.rust.execution.scalar.{RustUdf, ScalarFunction}
import org.apache.spark.sql.rust.worker.{Lease, RustFunction}
import org.apache.spark.sql.types.{AbstractDataType, AnyDataType, BinaryType, DataType}

/** A Rust `Aggregator` and its signature. */
final case class RustAggregator(
    code: RustFunction,
    parameters: Seq[DataType],
    parameterNames: Seq[String],
    result: DataType)

/**
 * A call of a Rust aggregate. It works in any of Spark's operators, with a trip to the worker for
 * each group. `RustPartialAggregateExec` and `FinishInBatches` save those trips where they can.
 *
 * @param finishes
 *   whether it gives the group's value, or else the bundle of its states
 */
final case class RustAggregate(
    aggregator: RustAggregator,
    children: Seq[Expression],
    finishes: Boolean = true,
    mutableAggBufferOffset: Int = 0,
    inputAggBufferOffset: Int = 0)
    extends TypedImperativeAggregate[PendingGroup]
    with ImplicitCastInputTypes
    with UserDefinedExpression {

  override def name: String = aggregator.code.name
  override def prettyName: String = name
  override protected def stringArgs: Iterator[Any] = children.iterator
  override def dataType: DataType = if (finishes) aggregator.result else BinaryType
  override def nullable: Boolean = true

  override def inputTypes: Seq[AbstractDataType] = children.indices.map { i =>
    aggregator.parameters
      .lift(i)
      .map(RustUdf.wanted(children(i).dataType, _))
      .getOrElse(AnyDataType)
  }

  override def checkInputDataTypes(): TypeCheckResult = aggregator.parameters.length match {
    case count if count == children.length => super.checkInputDataTypes()
    case count =>
      TypeCheckResult.TypeCheckFailure(s"`$name` takes $count argument(s), not ${children.length}")
  }

  @transient private lazy val arguments = UnsafeProjection.create(children)

  /** Held for as long as the same task is asking. */
  @transient private var opened: (TaskContext, GroupFolder) = _

  /** An observed metric is merged and read when its task is over, and on the driver. */
  private def fold(group: PendingGroup, wantsValue: Boolean = false): Any = {
    def folder(lease: Lease) = new GroupFolder(aggregator, children.map(_.dataType), lease)
    Option(TaskContext.get()).filterNot(_.isCompleted()) match {
      case None => Lease.interruptibly(aggregator.code.binary)(folder(_).fold(group, wantsValue))
      case Some(task) =>
        if (opened == null || opened._1 != task) {
          opened = task -> folder(Lease.shared(task, aggregator.code.binary))
        }
        opened._2.fold(group, wantsValue)
    }
  }

  override def createAggregationBuffer(): PendingGroup = new PendingGroup

  override def update(group: PendingGroup, input: InternalRow): PendingGroup = {
    group.addRow(arguments(input))
    if (group.isLarge) fold(group)
    group
  }

  override def merge(group: PendingGroup, other: PendingGroup): PendingGroup = {
    group.addAll(other)
    if (group.isLarge) fold(group)
    group
  }

  override def eval(group: PendingGroup): Any =
    if (finishes) fold(group, wantsValue = true)
    else {
      if (group.rowCount > 0) fold(group)
      group.bundle.toArray
    }

  /** Always one state, so that no input row crosses a shuffle or lies in a checkpoint. */
  override def serialize(group: PendingGroup): Array[Byte] = {
    if (!group.isOneState) fold(group)
    group.onlyState
  }

  override def deserialize(state: Array[Byte]): PendingGroup = new PendingGroup().become(state)

  override def withNewMutableAggBufferOffset(offset: Int): RustAggregate =
    copy(mutableAggBufferOffset = offset)

  override def withNewInputAggBufferOffset(offset: Int): RustAggregate =
    copy(inputAggBufferOffset = offset)

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): RustAggregate =
    copy(children = RustUdf.newArguments(name, children, replaced))
}

/**
 * Has Spark's aggregate only gather each group's states. Merging and finishing them is then a scalar
 * call, which `LiftRustUdfs` runs a batch at a time.
 */
private[rust] object FinishInBatches extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = plan match {
    // It comes here again as a join, in the plan that holds it.
    case subquery: Subquery if subquery.correlated => plan
    case _ =>
      plan.transform { case node: Aggregate =>
        node.transformExpressionsUp {
          case call @ AggregateExpression(function: RustAggregate, _, _, _, _)
              if function.finishes =>
            val RustAggregator(code, _, _, result) = function.aggregator
            val finish = ScalarFunction(code, Some(Seq(BinaryType)), result, isDeterministic = true)
            val states = call.copy(aggregateFunction = function.copy(finishes = false))
            RustUdf(finish, Seq(states))
        }
      }
  }
}
