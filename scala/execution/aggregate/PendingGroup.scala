package org.apache.spark.sql.rust.execution.aggregate

import java.util.Arrays

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.sql.rust.arrow.{Batch, BatchWriter, InternalValues}
import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}
import org.apache.spark.sql.rust.protocol.{AggregateReply, AggregateRequest}
import org.apache.spark.sql.rust.worker.Lease
import org.apache.spark.sql.types.DataType
import org.apache.spark.unsafe.Platform

/** What the JVM holds of a group between trips to the worker: stored states, and then rows. */
private[rust] final class PendingGroup {

  /** Each state after its length. */
  val bundle = new Bytes(0)
  private var stateCount = 0

  /** Each row after its size. */
  private val rows = new Bytes(0)
  var rowCount = 0

  /** The size of the last state that a trip gave. */
  private var settledBytes = 0

  def isOneState: Boolean = stateCount == 1 && rowCount == 0
  def onlyState: Array[Byte] = Arrays.copyOfRange(bundle.array, 4, bundle.size)

  /** A large state waits for as much again, or its trips would take quadratic time. */
  def isLarge: Boolean =
    bundle.size.toLong + rows.size > PendingGroup.MostBytes + 2L * settledBytes && !isOneState

  def addRow(row: UnsafeRow): Unit = {
    rows.long(row.getSizeInBytes.toLong)
    rows.copy(row.getBaseObject, row.getBaseOffset, row.getSizeInBytes.toLong)
    rowCount += 1
  }

  def addAll(other: PendingGroup): Unit = {
    bundle.raw(other.bundle.array, 0, other.bundle.size)
    stateCount += other.stateCount
    rows.raw(other.rows.array, 0, other.rows.size)
    rowCount += other.rowCount
  }

  def writeRows(writer: BatchWriter): Unit = {
    val row = new UnsafeRow(writer.columns.length)
    var offset = Platform.BYTE_ARRAY_OFFSET.toLong
    (0 until rowCount).foreach { _ =>
      row.pointTo(rows.array, offset + 8, Platform.getLong(rows.array, offset).toInt)
      writer.append(row)
      offset += 8L + row.getSizeInBytes
    }
  }

  /** Holds `state` and nothing else. */
  def become(state: Array[Byte]): PendingGroup = {
    bundle.size = 0
    bundle.bytes(state)
    stateCount = 1
    settledBytes = state.length
    rows.size = 0
    rowCount = 0
    this
  }
}

private[rust] object PendingGroup {
  val MostBytes: Int = 64 << 10
}

/** Runs an aggregate in a worker, for one group after another. */
private[rust] final class GroupFolder(
    aggregator: RustAggregator,
    arguments: Seq[DataType],
    lease: Lease) {
  private val running = Seq(aggregator.code)
  private val answer = new FrameReader
  private val writer = new BatchWriter(arguments)
  private val result = aggregator.result
  private val read = InternalRow.getAccessor(result)

  /** Spark copies an aggregate for each partition, and the copies share one state in the worker. */
  private val slot = lease.sharedSlot(aggregator -> arguments) { opened =>
    lease.aggregate(opened, running, answer) {
      AggregateRequest.OpenAggregate(aggregator.code.spec(arguments, result))
    }
  }

  /** Makes one state of the group, and gives its value if that is wanted. */
  def fold(group: PendingGroup, wantsValue: Boolean): Any = {
    group.writeRows(writer)
    val rows: Encodable = writer.drainTo(group.rowCount, _)
    val request = AggregateRequest.Fold(wantsValue, group.bundle.toArray, rows)
    lease.aggregate(slot, running, answer)(request) match {
      case AggregateReply.Folded(state, value) =>
        group.become(state)
        value.fold[Any](null) { batch =>
          InternalValues.deepCopy(read(Batch.decode(batch, Seq(result)).getRow(0), 0), result)
        }
      case other => throw Lease.unexpected(other)
    }
  }
}
