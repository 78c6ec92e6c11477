package org.apache.spark.sql.rust.worker

import java.io.IOException

import scala.collection.mutable

import org.apache.spark.TaskContext
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.rust.backend.Interruptible
import org.apache.spark.sql.rust.common.{FrameReader, FrameWriter, RustConf}
import org.apache.spark.sql.rust.protocol.{
  AggregateReply,
  AggregateRequest,
  ExecutorMessage,
  WorkerMessage
}
import org.apache.spark.util.AccumulatorV2

/** A worker, for the length of one task. The two sides speak strictly in turn. */
private[rust] final class Lease private (binary: ShippedFile, isCancelled: () => Boolean) {
  private val task = Option(TaskContext.get())
  private val worker = WorkerPool.borrow(binary, isCancelled)
  private val out = new FrameWriter
  private var lastSlot = 0
  private val sharedSlots = mutable.Map.empty[Any, Int]

  /** The broadcasts that the worker holds, and this task's copies of the accumulators, by id. */
  private val broadcasts = mutable.Set.empty[Long]
  private val accumulators = mutable.Map.empty[Long, AnyRef]

  /** False while an answer is due, and so for good once one has not come. */
  private var isSound = true
  private var isClosed = false
  private var death: Option[RustFunctionException] = None
  @volatile private var hasTaskFailed = false

  private var sentAt = 0L

  /** The size of the last message, and the nanoseconds since it was sent, for an operator's metrics. */
  def lastSentBytes: Long = out.size.toLong
  def nanosSinceSent: Long = System.nanoTime() - sentAt

  /** A number under which the worker keeps something open until the task ends. */
  def newSlot(): Int = synchronized {
    lastSlot += 1
    lastSlot
  }

  /** The slot that `open` has filled for an equal `key`, for something that keeps no rows. */
  def sharedSlot(key: Any)(open: Int => Unit): Int = synchronized {
    sharedSlots.getOrElseUpdate(
      key, {
        val slot = newSlot()
        open(slot)
        slot
      })
  }

  /** Frees what the worker has open in `slot`, before the task ends. */
  def closeSlot(slot: Int): Unit = exchange(Nil, new FrameReader)(ExecutorMessage.CloseSlot(slot))

  /**
   * Sends a message, and returns the reply. Its payloads last until `in` receives another message.
   *
   * @param running
   *   is given its shared values first, and is named if the worker dies
   * @param message
   *   is built here, so that a failure to read the input for it retires the worker
   */
  def exchange(running: Seq[RustFunction], in: FrameReader)(
      message: => ExecutorMessage): WorkerMessage = synchronized {
    if (!isSound || isClosed) {
      throw death.getOrElse(new IllegalStateException("the task's worker has ended"))
    }
    running.foreach(_.shared.foreach(share))
    out.clear()
    // If the message cannot be built, a function may be left waiting for its input.
    isSound = false
    message.write(out)
    sentAt = System.nanoTime()
    try {
      worker.send(out)
      worker.receive(in)
    } catch {
      case _: IOException =>
        task.foreach(_.killTaskIfInterrupted())
        if (isCancelled()) throw new InterruptedException("the call was cancelled")
        val names = running.map(f => s"`$f` (${f.location})").distinct.mkString(" or ")
        val where = if (running.isEmpty) "" else s" in UDF $names"
        death = Some(new RustFunctionException(s"the worker died$where: ${worker.postMortem()}"))
        // A task that fails has an error of its own to report.
        task.foreach(
          _.addTaskFailureListener((_: TaskContext, _: Throwable) => hasTaskFailed = true))
        throw death.get
    }
    isSound = true
    WorkerMessage.read(in) match {
      case WorkerMessage.Failed(reason) =>
        // The task may go on, since expressions such as `try_to_binary` catch an error.
        worker.hasFailed = true
        throw new RustFunctionException(reason)
      case reply => reply
    }
  }

  /** Like `exchange`, for a request to the aggregate or the table of groups in `slot`. */
  def aggregate(slot: Int, running: Seq[RustFunction], in: FrameReader)(
      request: => AggregateRequest): AggregateReply =
    exchange(running, in)(ExecutorMessage.Aggregate(slot, request)) match {
      case WorkerMessage.Aggregated(reply) => reply
      case other => throw Lease.unexpected(other)
    }

  private def tell(message: => ExecutorMessage): WorkerMessage =
    exchange(Nil, new FrameReader)(message)

  private def share(value: AnyRef): Unit = value match {
    case accumulator: AccumulatorV2[_, _] =>
      accumulators.getOrElseUpdate(accumulator.id, accumulator)
    case broadcast: Broadcast[_] if !broadcasts(broadcast.id) =>
      val bytes = broadcast.value.asInstanceOf[Array[Byte]]
      tell(ExecutorMessage.HoldBroadcast(broadcast.id, bytes))
      out.array = new Array[Byte](256)
      broadcasts += broadcast.id
    case _ =>
  }

  private def start(): Unit = {
    def cacheLimit = RustConf.CacheMemory.current.get
    tell(
      ExecutorMessage
        .StartTask(cacheLimit, TaskMetadata.folders, task.map(TaskMetadata.describe))) match {
      case WorkerMessage.TaskStarted(held) =>
        val (kept, gone) = held.partition(Broadcasts.isStillHere)
        broadcasts ++= kept
        if (gone.nonEmpty) tell(ExecutorMessage.ForgetBroadcasts(gone))
      case other => throw Lease.unexpected(other)
    }
  }

  /** Spark reads a task's accumulators after this, and drops them if the task has failed. */
  private def end(): Unit = tell(ExecutorMessage.EndTask) match {
    case WorkerMessage.TaskEnded(hasPanicked, added) =>
      if (hasPanicked) worker.hasFailed = true
      added.foreach { case (id, part) => accumulators.get(id).foreach(Accumulators.add(_, part)) }
    case other => throw Lease.unexpected(other)
  }

  /** A worker whose code failed or was cut off may hold anything, so it is not used again. */
  def close(): Unit = synchronized {
    if (!isClosed) {
      try {
        if (isSound && !isCancelled()) end()
      } finally {
        isClosed = true
        out.array = Array.emptyByteArray
        WorkerPool.giveBack(worker, isSound)
      }
    }
  }
}

private[rust] object Lease {
  private val ofTasks = mutable.Map.empty[(TaskContext, ShippedFile), Lease]

  /** The error for a reply that the protocol does not allow at this point. */
  def unexpected(reply: AnyRef): IllegalStateException =
    new IllegalStateException(s"a worker sent the unexpected reply ${reply.getClass.getName}")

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
    val lease = new Lease(binary, () => task.isInterrupted())
    task.addTaskCompletionListener[Unit] { _ =>
      lease.close()
      // If an expression caught this, it has made a null of every later row too.
      if (!lease.hasTaskFailed) lease.death.foreach(throw _)
    }
    lease.start()
    lease
  }

  /** For the driver, where there is no task to end the lease. An interrupt kills the worker. */
  def interruptibly[T](binary: ShippedFile)(use: Lease => T): T = {
    val thread = Thread.currentThread
    Interruptible(within(new Lease(binary, () => thread.isInterrupted), use))
  }

  /** Like `interruptibly`, for work that must not be left half done. */
  def uninterruptibly[T](binary: ShippedFile)(use: Lease => T): T =
    within(new Lease(binary, () => false), use)

  private def within[T](lease: Lease, use: Lease => T): T =
    try {
      lease.start()
      use(lease)
    } finally lease.close()
}
