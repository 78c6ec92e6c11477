package org.apache.spark.sql.rust.execution.nested

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.rust.execution.batching.{Batcher, RowStore}
import org.apache.spark.sql.types.DataType
import org.apache.spark.util.collection.PrimitiveVector

/**
 * Evaluates a higher-order function on batches of rows. It stores a batch of rows, and their
 * elements then go to the worker in batches of their own, which may end inside an array.
 */
private[nested] final class LambdaEvaluation(
    rows: Iterator[InternalRow],
    stage: LambdaStage,
    context: StageContext)
    extends Batcher(rows)
    with Iterator[InternalRow] {
  import stage.{captured, collection, function, kept}

  /** A stored row has the captured columns, the kept ones, and then the collection. */
  private val stored = captured ++ kept :+ collection
  private val collectionOrdinal = stored.length - 1
  private val toStored = UnsafeProjection.create(stored)
  toStored.initialize(context.partition)

  private val store = new RowStore(stored.length)
  private val current = store.newPointer()
  private var prepared: UnsafeRow = _
  private var sizes = new PrimitiveVector[Int]
  private var returnedRows = 0

  private def newCollectionReader() = new CollectionReader(collectionOrdinal, collection.dataType)
  private def newReader() = new ElementReader(store, newCollectionReader(), stage.variables)
  private val sizeReader = newCollectionReader()
  private val evaluator = new GroupEvaluator(stage.body, () => newReader(), context)
  private val collector = new ArrayCollector(evaluator, stage.body.value.dataType)
  private var outcome: SearchOutcome = _

  private val result = new GenericInternalRow(1)
  private val joined = new JoinedRow(result, current)
  private val toOutput = UnsafeProjection.create(kept.zipWithIndex.map { case (column, i) =>
    BoundReference(1 + captured.length + i, column.dataType, column.nullable)
  } :+ BoundReference(0, function.dataType, nullable = true))

  /** Spark's own function builds the filtered array or the new map, from the lambda's values. */
  private lazy val sparkFunction = {
    val lambda = function.functions.head.asInstanceOf[LambdaFunction]
    val argument = BoundReference(collectionOrdinal, collection.dataType, nullable = true)
    function.withNewChildren(
      Seq(argument, lambda.copy(function = NextValue(lambda.dataType)(evaluator))))
  }

  override protected def prepare(row: InternalRow): Unit = prepared = toStored(row)

  override protected def add(row: InternalRow): Unit = {
    store.add(prepared)
    sizes += sizeReader.read(prepared)
  }

  override protected def hasRoom: Boolean =
    store.count < context.limits.rows && store.bytes < context.limits.bytes

  override def hasNext: Boolean = returnedRows < store.count || hasMore

  override def next(): InternalRow = {
    if (returnedRows == store.count) startBatch()
    store.point(current, returnedRows)
    result.update(0, if (current.isNullAt(collectionOrdinal)) null else valueOf(returnedRows))
    returnedRows += 1
    toOutput(joined)
  }

  private def startBatch(): Unit = {
    store.clear()
    sizes = new PrimitiveVector[Int]
    returnedRows = 0
    gather()
    function match {
      case _: ArrayExists => outcome = evaluator.search(sizes.toArray, wanted = true)
      case _: ArrayForAll => outcome = evaluator.search(sizes.toArray, wanted = false)
      case _ => evaluator.startAll(sizes.toArray)
    }
  }

  private def valueOf(row: Int): Any = function match {
    case _: ArrayTransform | _: ZipWith => collector.take(sizes(row))
    case _ if outcome == null => sparkFunction.eval(current)
    case _ if row >= outcome.failedGroup => throw outcome.failure
    case exists: ArrayExists =>
      if (outcome.isFound(row)) true
      else if (outcome.hasNull(row) && exists.followThreeValuedLogic) null
      else false
    case _ => if (outcome.isFound(row)) false else if (outcome.hasNull(row)) null else true
  }
}

/**
 * Replaces a lambda's body, and returns the values that were computed in batches. This relies on
 * Spark evaluating the body exactly once for each element, in order.
 */
private final case class NextValue(dataType: DataType)(values: GroupEvaluator)
    extends LeafExpression
    with CodegenFallback {
  private val read = InternalRow.getAccessor(dataType)

  override def nullable: Boolean = true
  override def eval(input: InternalRow): Any = read(values.next(), values.ordinal)
  override protected def otherCopyArgs: Seq[AnyRef] = Seq(values)
}
