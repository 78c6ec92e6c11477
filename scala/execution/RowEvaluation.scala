package org.apache.spark.sql.rust.execution

import org.apache.spark.api.rust.Bytes
import org.apache.spark.rdd.InputFileBlockHolder
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{
  Expression,
  JoinedRow,
  UnsafeProjection,
  UnsafeRow
}
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.ColumnarBatch
import org.apache.spark.unsafe.Platform
import org.apache.spark.unsafe.types.UTF8String

/** Gathers rows into batches for a `ScalarRunner`, and joins what is `held` of each to its results. */
private final class RowEvaluation(
    rows: Iterator[InternalRow],
    held: Seq[Expression],
    outputTypes: Seq[DataType],
    runner: ScalarRunner,
    limits: BatchLimits,
    meters: WorkerMetrics)
    extends Iterator[InternalRow] {

  private val hold = UnsafeProjection.create(held)
  private val toOutput = Batch.unsafeProjection(outputTypes)
  private val heldRow = new UnsafeRow(held.length)
  private val joined = new JoinedRow

  /** The held rows of the batch, each after its size. */
  private val store = new Bytes
  private var offset = 0L
  private var answer = new ColumnarBatch(Array(), 0)
  private var position = 0

  /**
   * `input_file_name()` above this operator must see the file of the row that it is given. So a
   * batch is from one block, which is current while the batch is given out.
   */
  private var readersBlock: Option[InputBlock] = None

  override def hasNext: Boolean = position < answer.numRows || {
    readersBlock.foreach(_.makeCurrent())
    readersBlock = None
    rows.hasNext
  }

  override def next(): InternalRow = {
    if (position == answer.numRows) evaluateBatch()
    val size = Platform.getLong(store.array, offset).toInt
    heldRow.pointTo(store.array, offset + 8, size)
    offset += 8 + size
    position += 1
    toOutput(joined(heldRow, answer.getRow(position - 1)))
  }

  private def evaluateBatch(): Unit = {
    if (!hasNext) throw new NoSuchElementException
    val block = InputBlock.current
    var count = 0
    store.size = 0
    def hasRoom = count < limits.rows && store.size + runner.pendingBytes < limits.bytes
    while (count == 0 || hasRoom && rows.hasNext && block.isCurrent) {
      val row = rows.next()
      runner.append(row)
      val unsafe = hold(row)
      store.long(unsafe.getSizeInBytes.toLong)
      store.copy(unsafe.getBaseObject, unsafe.getBaseOffset, unsafe.getSizeInBytes.toLong)
      count += 1
    }
    readersBlock = Some(InputBlock.current)
    block.makeCurrent()
    answer = meters.run(runner, count)
    position = 0
    offset = Platform.BYTE_ARRAY_OFFSET.toLong
  }
}

/** The part of a file that the task is reading, if it is reading one. */
private final case class InputBlock(path: UTF8String, start: Long, length: Long) {

  def isCurrent: Boolean = {
    val now = InputFileBlockHolder.getInputFilePath
    (now eq path) || now == path && InputFileBlockHolder.getStartOffset == start
  }

  def makeCurrent(): Unit = if (!isCurrent) {
    if (start < 0) InputFileBlockHolder.unset()
    else InputFileBlockHolder.set(path.toString, start, length)
  }
}

private object InputBlock {
  def current: InputBlock = InputBlock(
    InputFileBlockHolder.getInputFilePath,
    InputFileBlockHolder.getStartOffset,
    InputFileBlockHolder.getLength)
}
