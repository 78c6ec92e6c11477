package org.apache.spark.sql.rust.execution.aggregate

import java.nio.ByteBuffer
import java.util.UUID

import scala.collection.mutable
import scala.util.control.NonFatal

import org.apache.spark.SparkEnv
import org.apache.spark.network.util.JavaUtils
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.storage.{BlockId, TempLocalBlockId}
import org.apache.spark.unsafe.Platform
import org.apache.spark.util.io.ChunkedByteBuffer

/**
 * A window operator's sorted input, which several cursors read at their own pace.
 *
 * It reads a row when the first cursor needs it, and keeps it until the last has passed it. So a
 * running frame holds about one batch, however large its partition. When the cursors are further
 * apart than `maxBytes`, as with a frame that covers a large partition, pages go to disk.
 *
 * @param partitionOrder
 *   compares rows by their partition keys
 */
private[rust] final class WindowRows(
    input: Iterator[InternalRow],
    columns: Int,
    partitionOrder: Ordering[InternalRow],
    maxBytes: Long) {
  import WindowRows._

  private val pageBytes = (maxBytes / 4).min(MaxPageBytes).toInt
  private val cursors = mutable.ArrayBuffer.empty[Cursor]

  /** The pages that some cursor has not passed, and the size of those that are in memory. */
  private var lastPage = new Page(0, pageBytes)
  private val pages = mutable.Queue(lastPage)
  private var bytesInMemory = pageBytes.toLong

  private val lastRow = new UnsafeRow(columns)
  private var rowCount = 0L

  /** The input's error, which is rethrown to every cursor that reaches the failing row. */
  private var failure: Throwable = _

  /** All cursors must be made before any reads a row. */
  def newCursor(): Cursor = {
    cursors += new Cursor
    cursors.last
  }

  /** Deletes the pages that are on disk. */
  def close(): Unit = while (pages.nonEmpty) pages.dequeue().delete()

  /** A position in the rows. `row` and `partitionStart` are valid once `hasRow` has been true. */
  final class Cursor private[WindowRows] {
    private[WindowRows] var page = lastPage
    private var bytes = page.read()
    private var offset = 0
    private var isOnRow = false

    val row = new UnsafeRow(columns)

    /** The number of rows before this position, in all partitions. */
    var index = 0L

    /** The index of the first row of this row's partition. */
    var partitionStart = 0L

    def bytesBefore: Long = page.start + offset

    def hasRow: Boolean = isOnRow || (index < rowCount || readRow()) && pointAtRow()

    /** Moves past the row, for which `hasRow` must have been true. */
    def advance(): Unit = {
      offset += HeaderBytes + row.getSizeInBytes
      index += 1
      isOnRow = false
    }

    def moveTo(other: Cursor): Unit = {
      page = other.page
      bytes = other.bytes
      offset = other.offset
      index = other.index
      partitionStart = other.partitionStart
      isOnRow = false
    }

    private def pointAtRow(): Boolean = {
      if (offset == page.size) {
        page = page.next
        bytes = page.read()
        offset = 0
      }
      val header = Platform.BYTE_ARRAY_OFFSET.toLong + offset
      row.pointTo(bytes, header + HeaderBytes, Platform.getInt(bytes, header))
      if (Platform.getBoolean(bytes, header + 4)) partitionStart = index
      isOnRow = true
      true
    }
  }

  private def readRow(): Boolean = {
    if (failure != null) throw failure
    try {
      val hasRow = input.hasNext
      if (hasRow) append(input.next().asInstanceOf[UnsafeRow])
      hasRow
    } catch {
      case NonFatal(error) =>
        failure = error
        throw error
    }
  }

  private def append(row: UnsafeRow): Unit = {
    val startsPartition = rowCount == 0 || partitionOrder.compare(lastRow, row) != 0
    val size = row.getSizeInBytes
    if (HeaderBytes + size > lastPage.capacity - lastPage.size) addPage(HeaderBytes + size)
    val bytes = lastPage.read()
    val header = Platform.BYTE_ARRAY_OFFSET.toLong + lastPage.size
    Platform.putInt(bytes, header, size)
    Platform.putBoolean(bytes, header + 4, startsPartition)
    row.writeToMemory(bytes, header + HeaderBytes)
    lastRow.pointTo(bytes, header + HeaderBytes, size)
    lastPage.size += HeaderBytes + size
    rowCount += 1
  }

  private def addPage(rowBytes: Int): Unit = {
    val oldestNeeded = cursors.map(_.page.start).min
    while (pages.head.start < oldestNeeded) {
      val passed = pages.dequeue()
      if (passed.isInMemory) bytesInMemory -= passed.capacity
      passed.delete()
    }
    if (bytesInMemory > maxBytes) {
      lastPage.spill()
      bytesInMemory -= lastPage.capacity
    }
    lastPage.next = new Page(lastPage.start + lastPage.size, pageBytes.max(rowBytes))
    lastPage = lastPage.next
    pages.enqueue(lastPage)
    bytesInMemory += lastPage.capacity
  }
}

private[rust] object WindowRows {

  /** A larger array would be a humongous object for G1, with its smallest regions. */
  private val MaxPageBytes = 256L << 10

  /** Each row is preceded by its size, and by whether it starts a partition. */
  private val HeaderBytes = 8

  /** Consecutive rows. `start` is the size of all the pages before it. */
  private[aggregate] final class Page(val start: Long, val capacity: Int) {
    private var bytes = new Array[Byte](capacity)
    private var block: Option[BlockId] = None
    var size = 0
    var next: Page = _

    /** The disk store encrypts its files if the application asks for that. */
    private def disk = SparkEnv.get.blockManager.diskStore

    def isInMemory: Boolean = bytes != null

    def spill(): Unit = {
      val id = TempLocalBlockId(UUID.randomUUID())
      disk.putBytes(id, new ChunkedByteBuffer(ByteBuffer.wrap(bytes, 0, size)))
      block = Some(id)
      bytes = null
    }

    def read(): Array[Byte] =
      if (isInMemory) bytes
      else {
        val data = disk.getBytes(block.get)
        try JavaUtils.bufferToArray(data.toByteBuffer())
        finally data.dispose()
      }

    def delete(): Unit = block.foreach(disk.remove)
  }
}
