package org.apache.spark.sql.rust.execution.batching

import scala.util.control.NonFatal

import org.apache.spark.rdd.InputFileBlockHolder
import org.apache.spark.unsafe.types.UTF8String

/**
 * Reads ahead of the operators above, to make a batch of several items.
 *
 * `input_file_name()` up there must see the file of the row that it is given. So a batch is from
 * one block, which stays current until the next batch is asked for.
 *
 * A limit up there may never ask for an item that was read ahead. So an error in reading one ends
 * the batch, and is thrown only when the next batch is asked for.
 */
private[rust] abstract class Batcher[T](items: Iterator[T]) {
  private var readersBlock: InputBlock = _
  private var failure: Throwable = _
  private var item: T = _

  /** Does the work for an item that may fail. It leaves the batch as it was. */
  protected def prepare(item: T): Unit = ()
  protected def add(item: T): Unit
  protected def hasRoom: Boolean

  final def hasMore: Boolean = {
    if (failure != null) throw failure
    if (readersBlock != null) readersBlock.makeCurrent()
    readersBlock = null
    items.hasNext
  }

  /** Adds at least one item. It looks at no item after the one that fills the batch. */
  final def gather(): Unit = {
    if (!hasMore) throw new NoSuchElementException
    val block = InputBlock.current
    read()
    add(item)
    while (hasRoom && readAhead(block)) add(item)
    readersBlock = InputBlock.current
    block.makeCurrent()
  }

  private def read(): Unit = {
    item = items.next()
    prepare(item)
  }

  private def readAhead(block: InputBlock): Boolean =
    try {
      val hasItem = items.hasNext && block.isCurrent
      if (hasItem) read()
      hasItem
    } catch {
      case NonFatal(error) =>
        failure = error
        false
    }
}

/** The part of a file that the task is reading, if it is reading one. */
private[rust] final case class InputBlock(path: UTF8String, start: Long, length: Long) {

  def isCurrent: Boolean = {
    val now = InputFileBlockHolder.getInputFilePath
    (now eq path) || now == path && InputFileBlockHolder.getStartOffset == start
  }

  def makeCurrent(): Unit = if (!isCurrent) {
    if (start < 0) InputFileBlockHolder.unset()
    else InputFileBlockHolder.set(path.toString, start, length)
  }
}

private[rust] object InputBlock {
  def current: InputBlock = InputBlock(
    InputFileBlockHolder.getInputFilePath,
    InputFileBlockHolder.getStartOffset,
    InputFileBlockHolder.getLength)
}
