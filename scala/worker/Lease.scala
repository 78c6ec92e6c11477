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

/**
 * The exclusive use of a pooled worker process, for at most one task. The two sides alternate
 * strictly: each request gets one reply, so neither can block the other.
 */
private[rust] final class Lease private (binary: ShippedFile, isCancelled: () => Boolean) {
  private val task = Option(TaskContext.get())
  private val worker = WorkerPool.borrow(binary, isCancelled)
  private val out = new FrameWriter
  private var lastSlot = 0
  private val sharedSlots = mutable.Map.empty[Any, Int]

  /** The broadcasts that the worker holds, and this task's copies of the accumulators, by id. */
  private val broadcasts = mutable.Set.empty[Long]
  private val accumulators = mutable.Map.empty[Long, AnyRef]

  /** False while a reply is outstanding, and so permanently if one never came. */
  private var isHealthy = true
  private var isClosed = false
  private var deathError: Option[RustFunctionException] = None
  @volatile private var hasTaskFailed = false

  private var sentAt = 0L

  /** The size of the last message, and the nanoseconds since it was sent, for an operator's metrics. */
  def lastSentBytes: Long = out.size.toLong
  def nanosSinceSent: Long = System.nanoTime() - sentAt

  /** Returns a new slot: an id under which the worker keeps something open until the task ends. */
  def newSlot(): Int = synchronized {
    lastSlot += 1
    lastSlot
  }

  /**
   * Returns the slot for `key`, which `open` fills the first time. Callers share it, so it must
   * keep no rows between messages.
   */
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
   * Sends a request, and returns the reply. Its payloads are views of `in`, and so are valid only
   * until `in` is used again.
   *
   * @param running
   *   the functions that the request runs. Their broadcasts are sent first, and they are named if
   *   the worker dies.
   * @param message
   *   is evaluated here, so that a failure to read its input marks the worker as unhealthy
   */
  def exchange(running: Seq[RustFunction], in: FrameReader)(
      message: => ExecutorMessage): WorkerMessage = synchronized {
    if (!isHealthy || isClosed) {
      throw deathError.getOrElse(new IllegalStateException("the task's worker has ended"))
    }
    running.foreach(_.shared.foreach(share))
    out.clear()
    // If the message cannot be built, a function may be left waiting for its input.
    isHealthy = false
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
        deathError =
          Some(new RustFunctionException(s"the worker died$where: ${worker.describeExit()}"))
        // A task that fails has an error of its own to report.
        task.foreach(
          _.addTaskFailureListener((_: TaskContext, _: Throwable) => hasTaskFailed = true))
        throw deathError.get
    }
    isHealthy = true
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

  private def control(message: => ExecutorMessage): WorkerMessage =
    exchange(Nil, new FrameReader)(message)

  /**
   * Makes a broadcast or an accumulator known for this task. A broadcast is sent only if the worker
   * lacks it.
   */
  private def share(value: AnyRef): Unit = value match {
    case accumulator: AccumulatorV2[_, _] =>
      accumulators.getOrElseUpdate(accumulator.id, accumulator)
    case broadcast: Broadcast[_] if !broadcasts(broadcast.id) =>
      val bytes = broadcast.value.asInstanceOf[Array[Byte]]
      control(ExecutorMessage.HoldBroadcast(broadcast.id, bytes))
      out.array = new Array[Byte](256)
      broadcasts += broadcast.id
    case _ =>
  }

  private def start(): Unit = {
    def cacheLimit = RustConf.CacheMemory.current.get
    def description = task.map(TaskMetadata.describe)
    control(ExecutorMessage.StartTask(cacheLimit, TaskMetadata.folders, description)) match {
      case WorkerMessage.TaskStarted(held) =>
        val (kept, gone) = held.partition(Broadcasts.isCached)
        broadcasts ++= kept
        if (gone.nonEmpty) control(ExecutorMessage.ForgetBroadcasts(gone))
      case other => throw Lease.unexpected(other)
    }
  }

  /**
   * Ends the task in the worker, and collects its accumulator updates. Spark reads those
   * afterwards, and drops them if the task has failed.
   */
  private def end(): Unit = control(ExecutorMessage.EndTask) match {
    case WorkerMessage.TaskEnded(hasPanicked, added) =>
      if (hasPanicked) worker.hasFailed = true
      added.foreach { case (id, part) => accumulators.get(id).foreach(Accumulators.add(_, part)) }
    case other => throw Lease.unexpected(other)
  }

  /**
   * Returns the worker to the pool. If its code failed or was interrupted, its state is unknown and
   * it is killed instead.
   */
  def close(): Unit = synchronized {
    if (!isClosed) {
      try {
        if (isHealthy && !isCancelled()) end()
      } finally {
        isClosed = true
        out.array = Array.emptyByteArray
        WorkerPool.release(worker, isHealthy)
      }
    }
  }
}

private[rust] object Lease {
  private val ofTasks = mutable.Map.empty[(TaskContext, ShippedFile), Lease]

  /** The error for a reply that the protocol does not allow at this point. */
  def unexpected(reply: AnyRef): IllegalStateException =
    new IllegalStateException(s"a worker sent the unexpected reply ${reply.getClass.getName}")

  /**
   * The worker that all of a task's scalar and aggregate calls share. They can, since none stays
   * active between requests.
   */
  def shared(task: TaskContext, binary: ShippedFile): Lease = {
    val key = task -> binary
    ofTasks.synchronized(ofTasks.get(key)).getOrElse {
      val lease = exclusive(task, binary)
      ofTasks.synchronized(ofTasks(key) = lease)
      task.addTaskCompletionListener[Unit](_ => ofTasks.synchronized(ofTasks.remove(key)))
      lease
    }
  }

  /** A worker for the caller alone, until the task ends or the lease is closed. */
  def exclusive(task: TaskContext, binary: ShippedFile): Lease = {
    val lease = new Lease(binary, () => task.isInterrupted())
    task.addTaskCompletionListener[Unit] { _ =>
      lease.close()
      // If an expression caught the worker's death, it has turned every later row into null too, so
      // the task must fail.
      if (!lease.hasTaskFailed) lease.deathError.foreach(throw _)
    }
    lease.start()
    lease
  }

  /**
   * Leases a worker for the length of `use`, where there is no task, as on the driver. An interrupt
   * kills the worker.
   */
  def interruptibly[T](binary: ShippedFile)(use: Lease => T): T = {
    val thread = Thread.currentThread
    Interruptible(startAndUse(new Lease(binary, () => thread.isInterrupted), use))
  }

  /** Like `interruptibly`, for work that must not be left half done. */
  def uninterruptibly[T](binary: ShippedFile)(use: Lease => T): T =
    startAndUse(new Lease(binary, () => false), use)

  private def startAndUse[T](lease: Lease, use: Lease => T): T =
    try {
      lease.start()
      use(lease)
    } finally lease.close()
}
