// Written by scripts/generate. Change its data and run it; edits here are lost.

// The calls that Spark's streaming operators make of Rust code, and that code's requests for state.

// format: off
package org.apache.spark.sql.rust.protocol

import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}

/**
 * The times of the micro-batch that a call belongs to, in milliseconds since 1970.
 * @param watermark
 *   It is negative if there is no watermark.
 */
private[rust] final case class BatchTimes(
    processingTime: Long,
    watermark: Long) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.long(processingTime)
    out.long(watermark)
  }
}

/** The arguments of a call of a `StatefulFunction`. */
private[rust] final case class GroupStateCall(
    times: BatchTimes,
    hasTimedOut: Boolean,
    state: Option[Array[Byte]]) extends Encodable {
  override def write(out: Bytes): Unit = {
    times.write(out)
    out.boolean(hasTimedOut)
    out.option(state)(item => out.bytes(item))
  }
}

/**
 * The effects of a call of a `StatefulFunction`.
 * @param timeout
 *   A duration or an event time in milliseconds, or 0 for no timeout.
 */
private[rust] final case class GroupStateEffects(change: GroupStateChange, timeout: Long)

private[rust] object GroupStateEffects {
  def read(in: FrameReader): GroupStateEffects =
    GroupStateEffects(GroupStateChange.read(in), in.long())
}

/** What a `StatefulFunction` did to its group's state. */
private[rust] sealed trait GroupStateChange

private[rust] object GroupStateChange {
  case object Kept extends GroupStateChange

  final case class Updated(state: Array[Byte]) extends GroupStateChange

  case object Removed extends GroupStateChange

  def read(in: FrameReader): GroupStateChange = in.byte() match {
    case 0 => Kept
    case 1 => Updated(in.bytes())
    case 2 => Removed
    case tag => throw FrameReader.unknownTag("GroupStateChange", tag)
  }
}

/** The clock of a `StatefulProcessor`'s timers. */
private[rust] sealed trait ProcessorClock

private[rust] object ProcessorClock {
  case object NoTimers extends ProcessorClock

  case object ProcessingTime extends ProcessorClock

  case object EventTime extends ProcessorClock

  def read(in: FrameReader): ProcessorClock = in.byte() match {
    case 0 => NoTimers
    case 1 => ProcessingTime
    case 2 => EventTime
    case tag => throw FrameReader.unknownTag("ProcessorClock", tag)
  }
}

/** The arguments of a call of a `StatefulProcessor`. Its effects are any number of `StateRequest`s. */
private[rust] sealed trait ProcessorCall extends Encodable

private[rust] object ProcessorCall {
  /**
   * @param hasUncheckedMaps
   *   Whether this key's maps may hold keys that an earlier version of their type encoded.
   */
  final case class Handle(
      event: ProcessorEvent,
      times: BatchTimes,
      hasUncheckedMaps: Boolean) extends ProcessorCall {
    override def write(out: Bytes): Unit = {
      out.byte(0)
      event.write(out)
      times.write(out)
      out.boolean(hasUncheckedMaps)
    }
  }

  case object Close extends ProcessorCall {
    override def write(out: Bytes): Unit = out.byte(1)
  }
}

/** What a `StatefulProcessor` is to handle. */
private[rust] sealed trait ProcessorEvent extends Encodable

private[rust] object ProcessorEvent {
  case object InputRows extends ProcessorEvent {
    override def write(out: Bytes): Unit = out.byte(0)
  }

  final case class ExpiredTimer(expiry: Long) extends ProcessorEvent {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      out.long(expiry)
    }
  }

  case object InitialState extends ProcessorEvent {
    override def write(out: Bytes): Unit = out.byte(2)
  }
}

/**
 * An operation on one state variable of the current key. Only the last request in a message may be
 * one that reads.
 * @param variable
 *   It is empty for the timers.
 */
private[rust] final case class StateRequest(variable: String, operation: StateOperation)

private[rust] object StateRequest {
  def read(in: FrameReader): StateRequest =
    StateRequest(in.text(), StateOperation.read(in))
}

/** Those that read are answered with a `StatePage`. One item stands for true, and none for false. */
private[rust] sealed trait StateOperation

private[rust] object StateOperation {
  case object Exists extends StateOperation

  case object Clear extends StateOperation

  case object GetValue extends StateOperation

  final case class PutValue(value: Array[Byte]) extends StateOperation

  final case class AppendItem(value: Array[Byte]) extends StateOperation

  case object ListItems extends StateOperation

  final case class GetEntry(key: Array[Byte]) extends StateOperation

  final case class PutEntry(key: Array[Byte], value: Array[Byte]) extends StateOperation

  final case class ContainsKey(key: Array[Byte]) extends StateOperation

  final case class RemoveKey(key: Array[Byte]) extends StateOperation

  case object ListKeys extends StateOperation

  case object ListValues extends StateOperation

  /** The items are keys and values in alternation. */
  case object ListEntries extends StateOperation

  final case class RegisterTimer(expiry: Long) extends StateOperation

  /** Deletes the timer at `expiry`, or if there is none, the one at `fallback`. */
  final case class DeleteTimer(expiry: Long, fallback: Long) extends StateOperation

  /** Each item is a `StoredTimer`. */
  case object ListTimers extends StateOperation

  final case class NextPage(cursor: Long) extends StateOperation

  def read(in: FrameReader): StateOperation = in.byte() match {
    case 0 => Exists
    case 1 => Clear
    case 2 => GetValue
    case 3 => PutValue(in.bytes())
    case 4 => AppendItem(in.bytes())
    case 5 => ListItems
    case 6 => GetEntry(in.bytes())
    case 7 => PutEntry(in.bytes(), in.bytes())
    case 8 => ContainsKey(in.bytes())
    case 9 => RemoveKey(in.bytes())
    case 10 => ListKeys
    case 11 => ListValues
    case 12 => ListEntries
    case 13 => RegisterTimer(in.long())
    case 14 => DeleteTimer(in.long(), in.long())
    case 15 => ListTimers
    case 16 => NextPage(in.long())
    case tag => throw FrameReader.unknownTag("StateOperation", tag)
  }
}

/**
 * As much of the result of a read as fits in a batch.
 * @param cursor
 *   If there are more items, `NextPage` fetches them with this.
 */
private[rust] final case class StatePage(
    items: Iterable[Array[Byte]],
    cursor: Option[Long]) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.list(items)(item => out.bytes(item))
    out.option(cursor)(item => out.long(item))
  }
}

/** One item in the reply to `ListTimers`. */
private[rust] final case class StoredTimer(expiry: Long) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.long(expiry)
  }
}

/** The arguments of a call of a `ForeachWriter`. */
private[rust] sealed trait WriterCall extends Encodable

private[rust] object WriterCall {
  /** Its effects are a `WriterOpened`. */
  final case class Open(partition: Int, epoch: Long) extends WriterCall {
    override def write(out: Bytes): Unit = {
      out.byte(0)
      out.int(partition)
      out.long(epoch)
    }
  }

  case object Process extends WriterCall {
    override def write(out: Bytes): Unit = out.byte(1)
  }

  /** Processes the call's rows first. `error` is the task's failure, if it has failed. */
  final case class Close(error: Option[String]) extends WriterCall {
    override def write(out: Bytes): Unit = {
      out.byte(2)
      out.option(error)(item => out.text(item))
    }
  }
}

/** The effects of `WriterCall.Open`. */
private[rust] final case class WriterOpened(wantsRows: Boolean)

private[rust] object WriterOpened {
  def read(in: FrameReader): WriterOpened =
    WriterOpened(in.boolean())
}
