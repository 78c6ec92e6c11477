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
 * A call of a Rust aggregate. It works in any of Spark's operators, with a round trip to the worker
 * for each group. `PlanAggregate`, `FinishInBatches` and `RustWindowExec` batch those round trips.
 *
 * @param finishes
 *   whether it returns the group's value, or else its concatenated partial states
 * @param defersFolding
 *   whether it may serialise a buffer that is not yet a single state. The plan must then fold the
 *   buffer before an input row could cross a shuffle, or anything but a state reach a checkpoint.
 */
final case class RustAggregate(
    aggregator: RustAggregator,
    children: Seq[Expression],
    finishes: Boolean = true,
    defersFolding: Boolean = false,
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

  /** An argument may fail on the rows that a `FILTER` excludes, so it is not evaluated there. */
  def argumentsUnder(filter: Option[Expression]): Seq[Expression] = children.map { argument =>
    filter.filter(_ => argument.children.nonEmpty).fold(argument) {
      If(_, argument, Literal(null, argument.dataType))
    }
  }

  /** The arguments, as fields of the rows that a `PendingGroup` holds. */
  def pendingFields: Seq[Expression] =
    children.indices.map(i => BoundReference(i, children(i).dataType, nullable = true))

  @transient private lazy val arguments = UnsafeProjection.create(children)

  /** The folder of the task that last used this expression. */
  @transient private var taskFolder: (TaskContext, GroupFolder) = _

  /**
   * Uses the task's worker if a task is running, and otherwise borrows one. The second case is that
   * of an observed metric, which is merged and read after its task has ended, and on the driver.
   */
  private def withFolder[T](use: GroupFolder => T): T = {
    def folder(lease: Lease) = new GroupFolder(aggregator, pendingFields, lease)
    Option(TaskContext.get()).filterNot(_.isCompleted()) match {
      case None => Lease.interruptibly(aggregator.code.binary)(lease => use(folder(lease)))
      case Some(task) =>
        if (taskFolder == null || taskFolder._1 != task) {
          taskFolder = task -> folder(Lease.shared(task, aggregator.code.binary))
        }
        use(taskFolder._2)
    }
  }

  private def fold(group: PendingGroup): Unit = withFolder(_.fold(group))

  override def createAggregationBuffer(): PendingGroup = new PendingGroup

  override def update(group: PendingGroup, input: InternalRow): PendingGroup = {
    group.addRow(arguments(input))
    if (group.needsFolding) fold(group)
    group
  }

  override def merge(group: PendingGroup, other: PendingGroup): PendingGroup = {
    group.addAll(other)
    if (group.needsFolding) fold(group)
    group
  }

  override def eval(group: PendingGroup): Any =
    if (finishes) withFolder(_.valueOf(group))
    else {
      if (group.hasRows) fold(group)
      group.bundle.toArray
    }

  override def serialize(group: PendingGroup): Array[Byte] = {
    if (!defersFolding && !group.isOneState) fold(group)
    group.serialize
  }

  override def deserialize(serialized: Array[Byte]): PendingGroup =
    new PendingGroup().load(serialized)

  override def withNewMutableAggBufferOffset(offset: Int): RustAggregate =
    copy(mutableAggBufferOffset = offset)

  override def withNewInputAggBufferOffset(offset: Int): RustAggregate =
    copy(inputAggBufferOffset = offset)

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): RustAggregate =
    copy(children = RustUdf.newArguments(name, children, replaced))
}

/**
 * Makes Spark's aggregate only collect each group's serialised states. Merging and finishing them is
 * then a scalar call, which `LiftRustUdfs` runs a batch at a time.
 */
private[rust] object FinishInBatches extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = plan match {
    // A correlated subquery is optimised again later, as a join in its parent's plan.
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
