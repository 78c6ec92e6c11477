package org.apache.spark.sql.rust.execution.aggregate

import java.nio.ByteBuffer

import scala.collection.mutable.ArrayBuffer

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.{
  AggregateExpression,
  DeclarativeAggregate
}
import org.apache.spark.sql.execution.aggregate.AggregationIterator
import org.apache.spark.sql.rust.arrow.{Batch, BatchWriter}
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.TaskHeap
import org.apache.spark.sql.vectorized.ColumnVector
import org.apache.spark.unsafe.Platform
import org.apache.spark.util.SizeEstimator

/**
 * The buffers of the aggregates that run in the JVM beside the Rust ones. The worker finds the
 * groups, and numbers them from 0 in the order in which they appear.
 */
private[rust] sealed abstract class BuiltInBuffers(
    grouping: GroupPlan,
    input: Seq[Attribute],
    partition: Int) {

  protected final val types = grouping.builtInBufferTypes
  protected final val functions = new BuiltInFunctions(grouping.builtIns, input, partition)
  private val writer = new BatchWriter(types)
  private val encoded = new Bytes

  /** How many groups there are, and how many of them have been drained. */
  private var groupCount = 0
  private var drained = 0

  /** The size of a new group's buffer, which the worker counts against the table's memory. */
  def initialBytes: Int

  /** Whether the buffers have grown so much that the table must be drained. */
  def isFull: Boolean

  protected def addGroup(): Unit
  protected def bufferOf(group: Int): InternalRow
  protected def serialized(group: Int): InternalRow
  protected def clear(): Unit

  def update(group: Int, row: InternalRow): Unit = {
    if (group == groupCount) {
      addGroup()
      groupCount += 1
    }
    functions.update(bufferOf(group), row)
  }

  /** Returns the next groups' buffers. After the last group, the numbers start again from 0. */
  final def drain(count: Int): Seq[ColumnVector] = {
    (drained until drained + count).foreach(group => writer.append(serialized(group)))
    drained += count
    if (drained == groupCount) {
      clear()
      groupCount = 0
      drained = 0
    }
    encoded.size = 0
    writer.drainTo(count, encoded)
    val batch = Batch.decode(ByteBuffer.wrap(encoded.array, 0, encoded.size), types)
    types.indices.map(batch.column)
  }
}

private[rust] object BuiltInBuffers {
  def apply(grouping: GroupPlan, memory: Long, partition: Int): BuiltInBuffers =
    if (grouping.builtIns.forall(hasFixedSize)) new FixedSizeBuffers(grouping, partition)
    else new ObjectBuffers(grouping, memory.min(TaskHeap.unspillableBytes), partition)

  private def hasFixedSize(call: AggregateExpression): Boolean = call.aggregateFunction match {
    case function: DeclarativeAggregate =>
      function.aggBufferAttributes.forall(field => UnsafeRow.isMutable(field.dataType))
    case _ => false
  }
}

/** For aggregates such as `count` and `avg`: rows of one size, side by side in one array. */
private final class FixedSizeBuffers(grouping: GroupPlan, partition: Int)
    extends BuiltInBuffers(grouping, grouping.input, partition) {

  private val zero = Batch.unsafeProjection(types)(new GenericInternalRow(types.length)).copy()
  private val buffer = new UnsafeRow(types.length)
  private val store = new Bytes
  functions.initialize(zero)

  val initialBytes: Int = zero.getSizeInBytes
  def isFull: Boolean = false

  protected def addGroup(): Unit =
    store.copy(zero.getBaseObject, zero.getBaseOffset, initialBytes.toLong)

  protected def bufferOf(group: Int): InternalRow = {
    val offset = Platform.BYTE_ARRAY_OFFSET + group.toLong * initialBytes
    buffer.pointTo(store.array, offset, initialBytes)
    buffer
  }

  protected def serialized(group: Int): InternalRow = bufferOf(group)
  protected def clear(): Unit = store.size = 0
}

/** For aggregates such as `collect_list`, whose buffers are objects that grow with their input. */
private final class ObjectBuffers(grouping: GroupPlan, maxBytes: Long, partition: Int)
    extends BuiltInBuffers(grouping, grouping.builtInInput, partition) {

  private val projectInput = UnsafeProjection.create(grouping.builtInInput, grouping.input)
  private val buffers = ArrayBuffer.empty[InternalRow]

  /** The size of what the aggregates have read since the last drain. */
  private var inputBytes = 0L

  private def newBuffer(): InternalRow = {
    val buffer = new SpecificInternalRow(types)
    functions.initialize(buffer)
    buffer
  }

  /**
   * The marginal size of one more buffer, so that shared objects such as an ordering don't count.
   */
  val initialBytes: Int = {
    val first = newBuffer()
    val added = SizeEstimator.estimate(Array(first, newBuffer())) - SizeEstimator.estimate(first)
    added.max(1).min(Int.MaxValue.toLong).toInt
  }

  /**
   * It assumes that the buffers keep all their input, as objects of twice its size. Measuring a
   * sample of them would miss a few large groups among many small ones.
   */
  def isFull: Boolean = 2 * inputBytes >= maxBytes

  override def update(group: Int, row: InternalRow): Unit = {
    val projected = projectInput(row)
    inputBytes += projected.getSizeInBytes
    super.update(group, projected)
  }

  protected def addGroup(): Unit = buffers += newBuffer()
  protected def bufferOf(group: Int): InternalRow = buffers(group)

  protected def serialized(group: Int): InternalRow = {
    val buffer = buffers(group)
    buffers(group) = null
    functions.serialize(buffer)
  }

  protected def clear(): Unit = {
    buffers.clear()
    inputBytes = 0
  }
}

/** Exposes `AggregationIterator`'s protected methods for buffers. It is never iterated. */
private[aggregate] final class BuiltInFunctions(
    calls: Seq[AggregateExpression],
    input: Seq[Attribute],
    partition: Int)
    extends AggregationIterator(
      partition,
      groupingExpressions = Nil,
      input,
      calls,
      aggregateAttributes = Nil,
      initialInputBufferOffset = 0,
      resultExpressions = Nil,
      MutableProjection.create(_, _)) {

  private val noKey = UnsafeRow.createFromByteArray(0, 0)

  def initialize(buffer: InternalRow): Unit = initializeBuffer(buffer)
  def update(buffer: InternalRow, row: InternalRow): Unit = processRow(buffer, row)

  /** The buffer can't be updated afterwards. The result lasts until the next call. */
  def serialize(buffer: InternalRow): InternalRow = generateOutput(noKey, buffer)

  override def hasNext: Boolean = false
  override def next(): UnsafeRow = throw new NoSuchElementException
}
