package org.apache.spark.sql.rust.execution.batching

import scala.util.control.NonFatal

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.arrow.{BatchWriter, Layout}
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Encodes the values of bound expressions as batches. An expression that is just a column of a
 * columnar batch is copied in bulk.
 *
 * @param partition
 *   seeds random expressions. It is not the task's number, since one task may run many partitions.
 */
private[rust] final class InputWriter(inputs: Seq[Expression], partition: Int) {
  private val writer = new BatchWriter(inputs.map(_.dataType))
  private val ordinals = inputs.map {
    case column: BoundReference => column.ordinal
    case _ => -1
  }.toArray
  private val computed = inputs.indices.filter(ordinals(_) < 0).toArray
  private lazy val compute = {
    val projection = UnsafeProjection.create(computed.toVector.map(inputs))
    projection.initialize(partition)
    projection
  }

  /** The size of a row, if that is always the same. */
  private val fixedBytes = {
    val widths = inputs.map(input => Layout(input.dataType)).collect {
      case fixed: Layout.Fixed => fixed.width.toLong
      case Layout.Bits | Layout.Void => 1L
    }
    Some(widths.sum.max(1)).filter(_ => widths.length == inputs.length)
  }

  /**
   * The most rows to append between two checks of the size, since a row may be far larger than
   * those before it.
   */
  private val maxRowsPerStep = if (fixedBytes.isDefined) Int.MaxValue else 64

  private var failure: Throwable = _

  def pendingBytes: Long = writer.sizeInBytes
  def drainTo(rows: Int, out: Bytes): Unit = writer.drainTo(rows, out)

  /** Evaluates the inputs that are not plain columns. The result is valid until the next call. */
  def evaluate(row: InternalRow): InternalRow = if (computed.length > 0) compute(row) else null

  def append(row: InternalRow): Unit = append(row, evaluate(row))

  def append(row: InternalRow, evaluated: InternalRow): Unit = {
    var i = 0
    while (i < ordinals.length) {
      if (ordinals(i) >= 0) writer.columns(i).append(row, ordinals(i))
      i += 1
    }
    appendComputed(evaluated)
  }

  /**
   * Appends at least one row from `start` on, until about `maxBytes` are pending, and returns the
   * index after the last. If a later row's values can't be computed, it stops before that row, and
   * the next call throws the error.
   */
  def appendFrom(batch: ColumnarBatch, start: Int, maxBytes: Long): Int = {
    var end = start
    var rowBytes = fixedBytes.getOrElse(maxBytes)
    while (failure == null && (end == start || end < batch.numRows && pendingBytes < maxBytes)) {
      val before = pendingBytes
      val count = ((maxBytes - before) / rowBytes)
        .min(maxRowsPerStep.min(batch.numRows - end).toLong)
        .max(1)
        .toInt
      end += appendRange(batch, end, count)
      rowBytes = ((pendingBytes - before) / count).max(1)
    }
    if (end == start) throw failure
    end
  }

  /** Returns the number of rows that it appended, which is less than `count` after a failure. */
  private def appendRange(batch: ColumnarBatch, start: Int, count: Int): Int = {
    var done = if (computed.length > 0) 0 else count
    while (done < count && failure == null) {
      var evaluated: InternalRow = null
      try evaluated = compute(batch.getRow(start + done))
      catch { case NonFatal(error) => failure = error }
      if (failure == null) {
        appendComputed(evaluated)
        done += 1
      }
    }
    var i = 0
    while (done > 0 && i < ordinals.length) {
      if (ordinals(i) >= 0) writer.columns(i).appendRange(batch.column(ordinals(i)), start, done)
      i += 1
    }
    done
  }

  private def appendComputed(results: InternalRow): Unit = {
    var i = 0
    while (i < computed.length) {
      writer.columns(computed(i)).append(results, i)
      i += 1
    }
  }
}
