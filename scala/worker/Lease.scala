package org.apache.spark.sql.rust.worker

import java.io.IOException

import scala.collection.mutable

import org.apache.spark.TaskContext
import org.apache.spark.api.rust.{Bytes, FrameReader, FrameWriter}

/** The kinds of message, as in `worker/channel.rs`. */
private[rust] object Message {
  val Failed = 0
  val Done = 1
  val StartTask = 2
  val EndTask = 3
  val OpenScalar = 4
  val Batch = 5
}

/** A worker, for the length of one task. The two sides speak strictly in turn. */
private[rust] final class Lease private (binary: ShippedFile) {
  private val task = Option(TaskContext.get())
  private val worker = WorkerPool.borrow(binary)
  private val out = new FrameWriter
  private var lastSlot = 0

  /** False while an answer is due, and for good once anything has failed. */
  private var isSound = true
  private var isClosed = false

  /** A number under which the worker keeps something open until the task ends. */
  def newSlot(): Int = synchronized {
    lastSlot += 1
    lastSlot
  }

  /**
   * Sends a message, and gives the kind of the answer. The rest of the answer is then in `in`.
   *
   * @param running
   *   is named if the worker dies
   */
  def exchange(kind: Int, slot: Int, running: Seq[RustFunction], in: FrameReader)(
      write: Bytes => Unit): Int = synchronized {
    if (!isSound || isClosed) throw new IllegalStateException("the task's worker has ended")
    out.clear()
    out.int(kind)
    out.int(slot)
    write(out)
    isSound = false
    try {
      worker.send(out)
      worker.receive(in)
    } catch {
      case _: IOException =>
        task.foreach(_.killTaskIfInterrupted())
        val names = running.map(f => s"`$f` (${f.location})").distinct.mkString(" or ")
        val where = if (running.isEmpty) "" else s" in UDF $names"
        throw new RustFunctionException(s"the worker died$where: ${worker.postMortem()}")
    }
    val answer = in.int()
    if (answer == Message.Failed) throw new RustFunctionException(in.text())
    isSound = true
    answer
  }

  private def start(): Unit = exchange(Message.StartTask, 0, Nil, new FrameReader)(_ => ())

  /** A worker whose code failed or was cut off may hold anything, so it is not used again. */
  private def close(): Unit = synchronized {
    try {
      if (isSound && !task.exists(_.isInterrupted())) {
        exchange(Message.EndTask, 0, Nil, new FrameReader)(_ => ())
      }
    } finally {
      isClosed = true
      WorkerPool.giveBack(worker, isSound)
    }
  }
}

private[rust] object Lease {
  private val ofTasks = mutable.Map.empty[(TaskContext, ShippedFile), Lease]

  /** The worker that all of the task's calls share, where each call is answered at once. */
  def shared(task: TaskContext, binary: ShippedFile): Lease = {
    val key = task -> binary
    ofTasks.synchronized(ofTasks.get(key)).getOrElse {
      val lease = exclusive(task, binary)
      ofTasks.synchronized(ofTasks(key) = lease)
      task.addTaskCompletionListener[Unit](_ => ofTasks.synchronized(ofTasks.remove(key)))
      lease
    }
  }

  /** A worker of the caller's own, until the task ends. */
  def exclusive(task: TaskContext, binary: ShippedFile): Lease = {
    val lease = new Lease(binary)
    task.addTaskCompletionListener[Unit](_ => lease.close())
    lease.start()
    lease
  }

  /** For the driver, where there is no task to end the lease. */
  def briefly[T](binary: ShippedFile)(use: Lease => T): T = {
    val lease = new Lease(binary)
    try {
      lease.start()
      use(lease)
    } finally lease.close()
  }
}
