package org.apache.spark.sql.rust.execution.aggregate

import java.nio.{ByteBuffer, ByteOrder}
import java.util.Arrays

import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.unsafe.Platform

/**
 * The aggregation buffer of a Rust aggregate in Spark's operators: the serialised states and the
 * argument rows of one group that the worker has not yet folded into a single state.
 */
private[rust] final class PendingGroup {

  /** The group's serialised partial states, concatenated. Each is preceded by its length. */
  val bundle = new Bytes(0)
  private var stateCount = 0

  /** Each row is preceded by its length. */
  private val rows = new Bytes(0)
  private var rowCount = 0

  /** The size of the last state that the worker returned. */
  private var foldedBytes = 0

  def hasRows: Boolean = rowCount > 0
  def isOneState: Boolean = stateCount == 1 && rowCount == 0

  /** The limit grows with the state, or folding a large state would take quadratic time. */
  def needsFolding: Boolean =
    bundle.size.toLong + rows.size > PendingGroup.MaxBytes + 2L * foldedBytes && !isOneState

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

  /** Adds the group to the runner's batch as one step. Its rows have `columns` fields. */
  def addTo(runner: FoldRunner, columns: Int, output: Int): Unit = {
    val row = new UnsafeRow(columns)
    var offset = Platform.BYTE_ARRAY_OFFSET.toLong
    (0 until rowCount).foreach { _ =>
      row.pointTo(rows.array, offset + 8, Platform.getLong(rows.array, offset).toInt)
      runner.append(row)
      offset += 8L + row.getSizeInBytes
    }
    runner.addMergingStep(bundle, rowCount, output)
  }

  /** A single state is written as it is. Anything else starts with `UnfoldedMarker`. */
  def serialize: Array[Byte] =
    if (isOneState) Arrays.copyOfRange(bundle.array, 4, bundle.size)
    else {
      val out = new Bytes(PendingGroup.HeaderBytes + bundle.size + rows.size)
      out.long(PendingGroup.UnfoldedMarker)
      out.int(stateCount)
      out.int(rowCount)
      out.int(bundle.size)
      out.raw(bundle.array, 0, bundle.size)
      out.raw(rows.array, 0, rows.size)
      out.array
    }

  /** Replaces the contents with what `serialize` returned, or with a state from the worker. */
  def load(serialized: Array[Byte]): PendingGroup = {
    val in = ByteBuffer.wrap(serialized).order(ByteOrder.LITTLE_ENDIAN)
    bundle.size = 0
    rows.size = 0
    if (in.remaining >= PendingGroup.HeaderBytes && in.getLong() == PendingGroup.UnfoldedMarker) {
      stateCount = in.getInt()
      rowCount = in.getInt()
      bundle.raw(serialized, PendingGroup.HeaderBytes, in.getInt())
      val rowsStart = PendingGroup.HeaderBytes + bundle.size
      rows.raw(serialized, rowsStart, serialized.length - rowsStart)
    } else {
      stateCount = 1
      rowCount = 0
      bundle.bytes(serialized)
    }
    foldedBytes = bundle.size
    this
  }
}

private[rust] object PendingGroup {
  private val MaxBytes = 64 << 10
  private val HeaderBytes = 20

  /** A serialised state starts with its format's version, which is never 255. */
  private val UnfoldedMarker = -1L
}
