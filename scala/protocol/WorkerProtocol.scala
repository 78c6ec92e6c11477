// Written by scripts/generate. Change its data and run it; edits here are lost.

// The messages between an executor and its worker. Each `ExecutorMessage` gets one `WorkerMessage`.

// format: off
package org.apache.spark.sql.rust.protocol

import java.nio.ByteBuffer

import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}

/** What the two sides must agree on before the first message. */
private[rust] object WorkerLink {
  /** The first bytes that a worker writes. They differ for any other version of this schema. */
  final val Greeting = "firesteel worker c8ef5a86\n"

  /** The size of the shared memory through which messages pass, if they fit. */
  final val MailboxBytes = 4194304
}

/**
 * The worker's first message, after its greeting.
 * @param mailbox
 *   The path at which the executor can map the shared memory, on a system that has it.
 */
private[rust] final case class WorkerHello(mailbox: Option[String])

private[rust] object WorkerHello {
  def read(in: FrameReader): WorkerHello =
    WorkerHello(in.option(in.text()))
}

/** A message to a worker. A `slot` is a number under which the task keeps something open there. */
private[rust] sealed trait ExecutorMessage extends Encodable

private[rust] object ExecutorMessage {
  /**
   * The reply is `TaskStarted`.
   * @param cacheLimit
   *   The limit of each of the worker's caches, in bytes.
   * @param folders
   *   The folders in which `SparkFiles` looks.
   * @param task
   *   There is none on the driver.
   */
  final case class StartTask(
      cacheLimit: Long,
      folders: Iterable[String],
      task: Option[TaskDescription]) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(0)
      out.long(cacheLimit)
      out.list(folders)(item => out.text(item))
      out.option(task)(item => item.write(out))
    }
  }

  /** Closes every slot, and interrupts any flow function. The reply is `TaskEnded`. */
  case object EndTask extends ExecutorMessage {
    override def write(out: Bytes): Unit = out.byte(1)
  }

  final case class CloseSlot(slot: Int) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(2)
      out.int(slot)
    }
  }

  final case class HoldBroadcast(id: Long, value: Array[Byte]) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(3)
      out.long(id)
      out.bytes(value)
    }
  }

  final case class ForgetBroadcasts(ids: Iterable[Long]) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(4)
      out.list(ids)(item => out.long(item))
    }
  }

  final case class OpenScalar(
      slot: Int,
      plan: ScalarPlan,
      maxBatchBytes: Long) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(5)
      out.int(slot)
      plan.write(out)
      out.long(maxBatchBytes)
    }
  }

  /**
   * The reply is an `Output` with the results of all the rows, or of the first ones if the results
   * are large or a later row fails.
   */
  final case class Evaluate(slot: Int, arguments: Encodable) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(6)
      out.int(slot)
      out.payload(arguments)
    }
  }

  /** Asks for the results of the next rows of the last `Evaluate`. */
  final case class NextResults(slot: Int) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(7)
      out.int(slot)
    }
  }

  /** The reply is `Aggregated`. */
  final case class Aggregate(slot: Int, request: AggregateRequest) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(8)
      out.int(slot)
      request.write(out)
    }
  }

  /** Starts a flow function, which runs until the worker replies `Done` or `Failed`. */
  final case class OpenFlow(spec: FlowSpec) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(9)
      spec.write(out)
    }
  }

  /** Answers `NeedGroups` or `NeedRows`. */
  final case class Input(page: InputPage) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(10)
      page.write(out)
    }
  }

  /** Answers a flow function's `Output`, and lets the function go on. */
  case object Resume extends ExecutorMessage {
    override def write(out: Bytes): Unit = out.byte(11)
  }

  /** Answers `Returned` with the next call: a page with its key and first rows, and its arguments. */
  final case class Call(page: InputPage, arguments: Encodable) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(12)
      page.write(out)
      out.payload(arguments)
    }
  }

  /** Answers `NeedState`, with a page if the last request was a read. */
  final case class State(page: Option[StatePage]) extends ExecutorMessage {
    override def write(out: Bytes): Unit = {
      out.byte(13)
      out.option(page)(item => item.write(out))
    }
  }
}

/** A worker's reply to an `ExecutorMessage`. */
private[rust] sealed trait WorkerMessage

private[rust] object WorkerMessage {
  /** The reply to a message that needs no other. */
  case object Done extends WorkerMessage

  /** May answer any message. The executor then uses the worker for no other task. */
  final case class Failed(reason: String) extends WorkerMessage

  /** Names the broadcasts that the worker still holds, so that none is sent twice. */
  final case class TaskStarted(broadcasts: Seq[Long]) extends WorkerMessage

  /**
   * @param hasPanicked
   *   Whether the user's code has panicked, so that the worker must serve no other task.
   * @param accumulators
   *   What the task added to each accumulator, by id, as an `AccumulatorPart`.
   */
  final case class TaskEnded(
      hasPanicked: Boolean,
      accumulators: Seq[(Long, Array[Byte])]) extends WorkerMessage

  final case class Output(batch: ByteBuffer) extends WorkerMessage

  final case class Aggregated(reply: AggregateReply) extends WorkerMessage

  /** Skips the rest of the current group, and asks for the groups after it. */
  case object NeedGroups extends WorkerMessage

  /** Asks for more rows of the current group on one side. */
  final case class NeedRows(side: Int) extends WorkerMessage

  /** Sends the `StateRequest`s that the current call has made so far. */
  final case class NeedState(requests: ByteBuffer) extends WorkerMessage

  /**
   * Ends a call with the last of its output and effects. A function that takes calls also starts
   * with this, to ask for the first.
   */
  final case class Returned(
      batch: Option[ByteBuffer],
      effects: ByteBuffer) extends WorkerMessage

  def read(in: FrameReader): WorkerMessage = in.byte() match {
    case 0 => Done
    case 1 => Failed(in.text())
    case 2 => TaskStarted(in.list(in.long()))
    case 3 => TaskEnded(in.boolean(), in.list((in.long(), in.bytes())))
    case 4 => Output(in.payload())
    case 5 => Aggregated(AggregateReply.read(in))
    case 6 => NeedGroups
    case 7 => NeedRows(in.int())
    case 8 => NeedState(in.payload())
    case 9 => Returned(in.option(in.payload()), in.payload())
    case tag => throw FrameReader.unknownTag("WorkerMessage", tag)
  }
}

/**
 * What Rust's `TaskContext` reports of Spark's.
 * @param resources
 *   The addresses of the task's resources, by their kind, such as `gpu`.
 */
private[rust] final case class TaskDescription(
    partitionId: Int,
    numPartitions: Int,
    stageId: Int,
    stageAttemptNumber: Int,
    attemptNumber: Int,
    taskAttemptId: Long,
    cpus: Int,
    localProperties: Iterable[(String, String)],
    resources: Iterable[(String, Iterable[String])]) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.int(partitionId)
    out.int(numPartitions)
    out.int(stageId)
    out.int(stageAttemptNumber)
    out.int(attemptNumber)
    out.long(taskAttemptId)
    out.int(cpus)
    out.list(localProperties) { case (key, item) => out.text(key); out.text(item) }
    out.list(resources) { case (key, item) => out.text(key); out.list(item)(item => out.text(item)) }
  }
}

/** What one task added to an accumulator. The app reads an accumulator's value as a list of these. */
private[rust] sealed trait AccumulatorPart extends Encodable

private[rust] object AccumulatorPart {
  final case class LongSum(value: Long) extends AccumulatorPart {
    override def write(out: Bytes): Unit = {
      out.byte(0)
      out.long(value)
    }
  }

  final case class DoubleSum(value: Double) extends AccumulatorPart {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      out.double(value)
    }
  }

  /** The items are serialised by Rust. Their number is for Spark's UI. */
  final case class Items(itemCount: Int, items: Array[Byte]) extends AccumulatorPart {
    override def write(out: Bytes): Unit = {
      out.byte(2)
      out.int(itemCount)
      out.bytes(items)
    }
  }

  def read(in: FrameReader): AccumulatorPart = in.byte() match {
    case 0 => LongSum(in.long())
    case 1 => DoubleSum(in.double())
    case 2 => Items(in.int(), in.bytes())
    case tag => throw FrameReader.unknownTag("AccumulatorPart", tag)
  }
}
