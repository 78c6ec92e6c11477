package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.TaskContext
import org.apache.spark.memory.{MemoryConsumer, MemoryMode}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.TaskHeap
import org.apache.spark.sql.types.{BinaryType, DataType}
import org.apache.spark.unsafe.Platform
import org.apache.spark.unsafe.Platform.BYTE_ARRAY_OFFSET
import org.apache.spark.unsafe.array.LongArray
import org.apache.spark.unsafe.memory.MemoryBlock
import org.apache.spark.util.collection.unsafe.sort.RadixSort

/**
 * Implements [[RustPack]] on as many rows at a time as fit into about `memory` bytes.
 *
 * The first row of a key, the carrier, is output with a pack: later rows of that key, as
 * `UnsafeRow`s that each follow their length. If keys seldom repeat, or `memory` is 0, rows are
 * passed on unpacked.
 */
private[rust] final class Packer(
    rows: Iterator[InternalRow],
    types: Seq[DataType],
    keys: Seq[Int],
    memory: Long)
    extends Iterator[InternalRow] {
  import Packer._

  private val toUnsafe = Batch.unsafeProjection(types)
  private val keyColumns = keys.map(i => BoundReference(i, types(i), true))
  private val keyOf = UnsafeProjection.create(keyColumns)
  private val carrierKeyOf = UnsafeProjection.create(keyColumns)
  private val toOutput = Batch.unsafeProjection(types :+ BinaryType)
  private val carrier = new UnsafeRow(types.length)
  private val candidate = new UnsafeRow(types.length)
  private val pack = new Bytes
  private val packColumn = new GenericInternalRow(1)
  private val joined = new JoinedRow

  /** The memory is taken from the task's share, so that a sort beside it spills in time. */
  private val share =
    new MemoryConsumer(TaskContext.get().taskMemoryManager(), MemoryMode.ON_HEAP) {
      override def spill(size: Long, trigger: MemoryConsumer): Long = 0
    }

  private val room = memory.min(TaskHeap.unspillableBytes)
  private val held = new Bytes

  /**
   * For each buffered row, its key's hash in the high 32 bits and its offset in the low ones. The
   * entries from `position` to `end` are still to be output.
   */
  private var entries = new Array[Long](64)
  private var position = 0
  private var end = 0

  private var rowsIn = 0L
  private var rowsOut = 0L

  TaskContext.get().addTaskCompletionListener[Unit](_ => release())

  /** Packing goes on for as long as it at least halves the number of rows. */
  private def isEffective = memory > 0 && rowsOut * 2 <= rowsIn

  override def hasNext: Boolean = position < end || {
    val hasMore = rows.hasNext
    if (end > 0 && !(hasMore && isEffective)) release()
    hasMore
  }

  override def next(): InternalRow = {
    if (!hasNext) throw new NoSuchElementException
    if (position == end && isEffective) gather()
    packColumn.setNullAt(0)
    toOutput(joined(if (position < end) nextCarrier() else rows.next(), packColumn))
  }

  private def gather(): Unit = {
    if (share.getUsed < room) share.acquireMemory(room - share.getUsed)
    held.size = 0
    var count = 0
    while ((count == 0 || held.size + count * 16L < share.getUsed) && rows.hasNext) {
      val row = toUnsafe(rows.next())
      // The sort needs as much room again.
      if (count * 2 == entries.length) entries = java.util.Arrays.copyOf(entries, count * 4)
      entries(count) = keyOf(row).hashCode.toLong << 32 | held.size.toLong
      put(row, held)
      count += 1
    }
    val byHash = new LongArray(MemoryBlock.fromLongArray(entries))
    position = RadixSort.sort(byHash, count.toLong, 4, 7, false, false)
    end = position + count
    rowsIn += count
  }

  private def nextCarrier(): InternalRow = {
    val hash = entries(position) >> 32
    pointAt(carrier, held.array, entries(position).toInt)
    position += 1

    // Each row is a cache miss. In a loop as short as this one, the processor overlaps the misses.
    var last = position
    var bytes = 0L
    while (last < end && entries(last) >> 32 == hash && bytes < PackBytes) {
      bytes += sizeAt(held.array, entries(last).toInt)
      last += 1
    }

    val key = carrierKeyOf(carrier)
    def hasKey(entry: Long) = {
      pointAt(candidate, held.array, entry.toInt)
      candidate.getSizeInBytes < PackBytes && keyOf(candidate) == key
    }
    pack.size = 0
    while (position < last && hasKey(entries(position))) {
      put(candidate, pack)
      position += 1
    }
    if (pack.size > 0) packColumn.update(0, pack.toArray)
    rowsOut += 1
    carrier
  }

  private def release(): Unit = {
    held.array = Array.emptyByteArray
    Seq(carrier, candidate).foreach(_.pointTo(held.array, 0))
    entries = new Array[Long](64)
    position = 0
    end = 0
    if (share.getUsed > 0) share.freeMemory(share.getUsed)
  }
}

private[rust] object Packer {

  /** A pack that is larger than this saves nothing more. */
  private val PackBytes = 32 << 10

  private def put(row: UnsafeRow, out: Bytes): Unit = {
    out.int(row.getSizeInBytes)
    out.copy(row.getBaseObject, row.getBaseOffset, row.getSizeInBytes.toLong)
  }

  private def sizeAt(bytes: Array[Byte], start: Int): Int =
    Platform.getInt(bytes, BYTE_ARRAY_OFFSET + start.toLong)

  private def pointAt(row: UnsafeRow, bytes: Array[Byte], start: Int): Unit =
    row.pointTo(bytes, BYTE_ARRAY_OFFSET + start + 4L, sizeAt(bytes, start))

  /**
   * Returns each row, and then the rows of its pack, which is the column after the first `width`.
   */
  def unpack(rows: Iterator[InternalRow], width: Int): Iterator[InternalRow] =
    new Iterator[InternalRow] {
      private val packed = new UnsafeRow(width)
      private var pack = Array.emptyByteArray
      private var position = 0

      override def hasNext: Boolean = position < pack.length || rows.hasNext

      override def next(): InternalRow =
        if (position < pack.length) {
          pointAt(packed, pack, position)
          position += 4 + packed.getSizeInBytes
          packed
        } else {
          val row = rows.next()
          if (!row.isNullAt(width)) {
            pack = row.getBinary(width)
            position = 0
          }
          row
        }
    }
}
