package org.apache.spark.sql.rust.execution.batching

import scala.util.control.NonFatal

import org.apache.spark.rdd.InputFileBlockHolder
import org.apache.spark.unsafe.types.UTF8String

/**
 * Reads ahead to collect several items into a batch, without the operators above noticing.
 *
 * `input_file_name()` in such an operator must see the file of its current row. So a batch comes
 * from one block of one file, which stays current until the next batch is asked for.
 *
 * A limit above may never ask for an item that was read ahead. So an error in reading one ends the
 * batch, and is thrown only when the next batch is asked for.
 */
private[rust] abstract class Batcher[T](items: Iterator[T]) {

  /** The block that the reader below had reached, which is restored before it reads on. */
  private var readerBlock: InputBlock = _
  private var failure: Throwable = _
  private var item: T = _

  /** Does the part of an item's work that may fail. It must not change the batch. */
  protected def prepare(item: T): Unit = ()
  protected def add(item: T): Unit
  protected def hasRoom: Boolean

  final def hasMore: Boolean = {
    if (failure != null) throw failure
    if (readerBlock != null) readerBlock.makeCurrent()
    readerBlock = null
    items.hasNext
  }

  /**
   * Collects a batch of at least one item. It looks at no item after the one that fills the batch.
   */
  final def gather(): Unit = {
    if (!hasMore) throw new NoSuchElementException
    val block = InputBlock.current
    read()
    add(item)
    while (hasRoom && readAhead(block)) add(item)
    readerBlock = InputBlock.current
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

/** The block of a file that the task is reading, as `input_file_name()` reports it. */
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
