package org.apache.spark.sql.rust.worker

import java.io.IOException

import scala.collection.mutable

import org.apache.spark.TaskContext
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.rust.backend.Interruptible
import org.apache.spark.sql.rust.common.{Bytes, FrameReader, FrameWriter, RustConf}
import org.apache.spark.util.AccumulatorV2

/** The kinds of message, as in `worker/channel.rs`. */
private[rust] object Message {
  val Failed = 0
  val Done = 1
  val StartTask = 2
  val EndTask = 3
  val OpenScalar = 4
  val Batch = 5
  val Close = 6
  val Retire = 7
  val OpenFlow = 16
  val More = 17
  val HoldBroadcast = 20
  val ForgetBroadcasts = 21
  val OpenAggregate = 22
  val Fold = 23
  val OpenGroups = 24
  val Absorb = 25
  val Drain = 26
  val Call = 32
  val Return = 33
  val Ask = 34
}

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
  def closeSlot(slot: Int): Unit = exchange(Message.Close, slot, Nil, new FrameReader)(_ => ())

  /**
   * Sends a message, and gives the kind of the answer. The rest of the answer is then in `in`.
   *
   * @param running
   *   is given its shared values first, and is named if the worker dies
   */
  def exchange(kind: Int, slot: Int, running: Seq[RustFunction], in: FrameReader)(
      write: Bytes => Unit): Int = synchronized {
    if (!isSound || isClosed) {
      throw death.getOrElse(new IllegalStateException("the task's worker has ended"))
    }
    running.foreach(_.shared.foreach(share))
    out.clear()
    out.int(kind)
    out.int(slot)
    // If `write` fails, a function may be left waiting for its input.
    isSound = false
    write(out)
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
    val answer = in.int()
    if (answer == Message.Retire) worker.hasFailed = true
    if (answer == Message.Failed) {
      // The task may go on, since expressions such as `try_to_binary` catch an error.
      worker.hasFailed = true
      throw new RustFunctionException(in.text())
    }
    answer
  }

  private def tell(kind: Int)(write: Bytes => Unit): FrameReader = {
    val answer = new FrameReader
    exchange(kind, 0, Nil, answer)(write)
    answer
  }

  private def share(value: AnyRef): Unit = value match {
    case accumulator: AccumulatorV2[_, _] =>
      accumulators.getOrElseUpdate(accumulator.id, accumulator)
    case broadcast: Broadcast[_] if !broadcasts(broadcast.id) =>
      val bytes = broadcast.value.asInstanceOf[Array[Byte]]
      tell(Message.HoldBroadcast) { out =>
        out.long(broadcast.id)
        out.raw(bytes, 0, bytes.length)
      }
      out.array = new Array[Byte](256)
      broadcasts += broadcast.id
    case _ =>
  }

  private def start(): Unit = {
    val answer = tell(Message.StartTask) { out =>
      out.long(RustConf.CacheMemory.current.get)
      TaskMetadata.write(task, out)
    }
    val (kept, gone) = Vector.fill(answer.int())(answer.long()).partition(Broadcasts.isStillHere)
    broadcasts ++= kept
    if (gone.nonEmpty) tell(Message.ForgetBroadcasts)(out => out.list(gone)(out.long))
  }

  /** Spark reads a task's accumulators after this, and drops them if the task has failed. */
  private def end(): Unit = {
    val answer = tell(Message.EndTask)(_ => ())
    while (answer.buffer.hasRemaining) {
      val (id, part) = (answer.long(), answer.bytes())
      accumulators.get(id).foreach(Accumulators.add(_, part))
    }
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
