package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, Batcher, HeldRows, WorkerMetrics}
import org.apache.spark.sql.rust.protocol.FoldCode
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.types.DataType

/**
 * The column of an aggregate stage's output that holds a Rust aggregate's buffer.
 *
 * @param arguments
 *   the fields of the buffer's pending rows
 */
final case class BufferColumn(ordinal: Int, aggregator: RustAggregator, arguments: Seq[Expression])

private[rust] object BufferColumn {

  /** A stage that is not the final one outputs its keys, and then each aggregate's buffer. */
  def of(keys: Seq[NamedExpression], aggregates: Seq[AggregateExpression]): Seq[BufferColumn] = {
    val functions = aggregates.map(_.aggregateFunction).toVector
    val ordinals = functions.scanLeft(keys.length)(_ + _.aggBufferAttributes.length)
    functions.zip(ordinals).collect { case (function: RustAggregate, ordinal) =>
      BufferColumn(ordinal, function.aggregator, function.pendingFields)
    }
  }
}

/** Replaces each `PendingGroup` in the `buffers` of `rows` with a single state. */
private[rust] final class BufferFolding(
    rows: Iterator[InternalRow],
    types: Seq[DataType],
    buffers: Seq[BufferColumn],
    limits: BatchLimits,
    workerMetrics: WorkerMetrics)
    extends Batcher(rows)
    with Iterator[InternalRow] {

  private val runners = buffers.map { case BufferColumn(_, aggregator, arguments) =>
    val lease = Lease.shared(TaskContext.get(), aggregator.code.binary)
    val slot = FoldRunner.open(lease, lease.newSlot(), aggregator, arguments)
    new FoldRunner(
      lease,
      slot,
      aggregator,
      arguments,
      None,
      true,
      limits.bytes,
      Some(workerMetrics),
      0)
  }.toArray

  private val kept = types.indices.diff(buffers.map(_.ordinal))
  private val held = new HeldRows(kept.map(i => BoundReference(i, types(i), true)))
  private val group = new PendingGroup
  private val states = new GenericInternalRow(buffers.length)
  private val joined = new JoinedRow

  /** Puts the held columns and the states back in the input's column order. */
  private val toOutput = {
    val joinedOrder = kept ++ buffers.map(_.ordinal)
    UnsafeProjection.create(
      types.indices.map(i => BoundReference(joinedOrder.indexOf(i), types(i), true)))
  }

  private var batchRows = 0
  private var position = 0
  private var isOpen = true

  override protected def add(row: InternalRow): Unit = {
    held.append(row)
    for (i <- runners.indices) {
      val buffer = buffers(i)
      group.load(row.getBinary(buffer.ordinal))
      group.addTo(runners(i), buffer.arguments.length, FoldCode.State)
    }
    batchRows += 1
  }

  override protected def hasRoom: Boolean =
    batchRows < limits.rows && runners.foldLeft(held.bytes.toLong)(
      _ + _.pendingBytes) < limits.bytes

  override def hasNext: Boolean = {
    if (isOpen && position == batchRows && !hasMore) {
      isOpen = false
      runners.foreach(_.close())
    }
    isOpen
  }

  override def next(): InternalRow = {
    if (position == batchRows) {
      held.clear()
      batchRows = 0
      position = 0
      gather()
      workerMetrics.record(batchRows.toLong, 0, 0, 0)
    }
    for (i <- runners.indices) states.update(i, runners(i).nextResult().getBinary(0))
    position += 1
    toOutput(joined(held(position - 1), states))
  }
}
