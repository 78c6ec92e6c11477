// Written by scripts/generate. Change its data and run it; edits here are lost.

// The messages that run aggregates in a worker.

// format: off
package org.apache.spark.sql.rust.protocol

import java.nio.ByteBuffer

import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}

/** What the executor asks of the aggregate or the table of groups in one slot. */
private[rust] sealed trait AggregateRequest extends Encodable

private[rust] object AggregateRequest {
  /** Opens one aggregate, for `Fold`. */
  final case class OpenAggregate(function: FunctionSpec) extends AggregateRequest {
    override def write(out: Bytes): Unit = {
      out.byte(0)
      function.write(out)
    }
  }

  /**
   * Merges a group's stored states and a batch of its rows into one state. The reply is `Folded`.
   * @param bundle
   *   The group's stored states, each after its length.
   */
  final case class Fold(
      wantsValue: Boolean,
      bundle: Array[Byte],
      rows: Encodable) extends AggregateRequest {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      out.boolean(wantsValue)
      out.bytes(bundle)
      out.payload(rows)
    }
  }

  /** Opens a hash table of groups, for `Absorb` and `Drain`. */
  final case class OpenGroups(spec: GroupingSpec) extends AggregateRequest {
    override def write(out: Bytes): Unit = {
      out.byte(2)
      spec.write(out)
    }
  }

  /** Adds a batch to the table, or without one, the rest of the last. The reply is `Absorbed`. */
  final case class Absorb(rows: Option[Encodable]) extends AggregateRequest {
    override def write(out: Bytes): Unit = {
      out.byte(3)
      out.option(rows)(item => out.payload(item))
    }
  }

  /** Takes the next groups out of the table. The reply is `Drained`. */
  case object Drain extends AggregateRequest {
    override def write(out: Bytes): Unit = out.byte(4)
  }
}

/**
 * The aggregates that share a table of groups.
 * @param keyCount
 *   The grouping keys are this many of the first input columns.
 * @param jvmBytesPerGroup
 *   The memory that the JVM uses for each group. Unless it is 0, `Absorbed` lists the groups.
 */
private[rust] final case class GroupingSpec(
    inputTypes: Iterable[String],
    keyCount: Int,
    calls: Iterable[AggregateCallSpec],
    jvmBytesPerGroup: Int,
    maxMemory: Long,
    maxBatchRows: Int,
    maxBatchBytes: Long) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.list(inputTypes)(item => out.text(item))
    out.int(keyCount)
    out.list(calls)(item => item.write(out))
    out.int(jvmBytesPerGroup)
    out.long(maxMemory)
    out.int(maxBatchRows)
    out.long(maxBatchBytes)
  }
}

/** One aggregate in a `GroupingSpec`. The numbers are indexes of input columns. */
private[rust] final case class AggregateCallSpec(
    function: FunctionSpec,
    arguments: Iterable[Int],
    filter: Option[Int]) extends Encodable {
  override def write(out: Bytes): Unit = {
    function.write(out)
    out.list(arguments)(item => out.int(item))
    out.option(filter)(item => out.int(item))
  }
}

/** A worker's reply to an `AggregateRequest`. */
private[rust] sealed trait AggregateReply

private[rust] object AggregateReply {
  case object Opened extends AggregateReply

  /** The group's state, and if it was wanted, a batch of one row with its value. */
  final case class Folded(state: Array[Byte], value: Option[ByteBuffer]) extends AggregateReply

  /**
   * @param isFull
   *   Whether the table must be drained before it takes more rows.
   * @param rows
   *   How many rows the table took.
   * @param groups
   *   The group of each of those rows, if the JVM keeps anything for a group.
   */
  final case class Absorbed(
      isFull: Boolean,
      rows: Int,
      groups: Array[Int]) extends AggregateReply

  /** A batch of keys and stored states, or none once the table is empty. */
  final case class Drained(groups: Option[ByteBuffer]) extends AggregateReply

  def read(in: FrameReader): AggregateReply = in.byte() match {
    case 0 => Opened
    case 1 => Folded(in.bytes(), in.option(in.payload()))
    case 2 => Absorbed(in.boolean(), in.int(), in.intArray())
    case 3 => Drained(in.option(in.payload()))
    case tag => throw FrameReader.unknownTag("AggregateReply", tag)
  }
}
