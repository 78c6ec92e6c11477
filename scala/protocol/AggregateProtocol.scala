// Written by scripts/generate. Change its data and run it; edits here are lost.

// The messages that run aggregates in a worker.

// format: off
package org.apache.spark.sql.rust.protocol

import java.nio.ByteBuffer

import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}

/** The codes in the steps of a `FoldSpec`. */
private[rust] object FoldCode {
  /** Starts from the state that the last step left, even in an earlier fold. No bundle is this large. */
  final val Continue = 2147483647

  /** Returns nothing, since the next step has more rows for this state. */
  final val NoResult = 0

  /** Returns the aggregate's value, which uses up the state. */
  final val Value = 1

  /** Returns the value of a copy of the state, which the next step may continue. */
  final val RunningValue = 2

  /** Returns the state in its stored form. */
  final val State = 3
}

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

  /** Folds ranges of a batch's rows into states, step by step. The reply is `Folded`. */
  final case class Fold(spec: FoldSpec) extends AggregateRequest {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      spec.write(out)
    }
  }

  /** Runs the next steps of a fold that is not complete. The reply is `Folded`. */
  case object ResumeFold extends AggregateRequest {
    override def write(out: Bytes): Unit = out.byte(2)
  }

  /** Opens a hash table of groups, for `Absorb` and `Drain`. */
  final case class OpenGroups(spec: GroupingSpec) extends AggregateRequest {
    override def write(out: Bytes): Unit = {
      out.byte(3)
      spec.write(out)
    }
  }

  /** Adds a batch to the table, or without one, the rest of the last. The reply is `Absorbed`. */
  final case class Absorb(rows: Option[Encodable]) extends AggregateRequest {
    override def write(out: Bytes): Unit = {
      out.byte(4)
      out.option(rows)(item => out.payload(item))
    }
  }

  /** Takes the next groups out of the table. The reply is `Drained`. */
  case object Drain extends AggregateRequest {
    override def write(out: Bytes): Unit = out.byte(5)
  }
}

/**
 * A batch of an aggregate's arguments, and the steps that read it.
 * @param returnsStates
 *   Whether the steps return stored states, or else the aggregate's values.
 * @param hasFilter
 *   Whether the batch has a last column that is true for the rows that pass a `FILTER`.
 * @param steps
 *   Four numbers for each step: the size of the bundle whose merged states it starts from, or
 *   `FoldCode.Continue`; its first row; the row after its last; and what it returns.
 * @param bundles
 *   The steps' bundles in order. A bundle is a group's stored states, each after its length.
 */
private[rust] final case class FoldSpec(
    returnsStates: Boolean,
    hasFilter: Boolean,
    maxResultBytes: Long,
    steps: Array[Int],
    bundles: Array[Byte],
    rows: Encodable) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.boolean(returnsStates)
    out.boolean(hasFilter)
    out.long(maxResultBytes)
    out.intArray(steps)
    out.bytes(bundles)
    out.payload(rows)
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

  /**
   * A batch with a row for each step that returned something. The fold is not complete if the
   * results filled the batch, or if the next step has failed.
   */
  final case class Folded(isComplete: Boolean, results: ByteBuffer) extends AggregateReply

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
    case 1 => Folded(in.boolean(), in.payload())
    case 2 => Absorbed(in.boolean(), in.int(), in.intArray())
    case 3 => Drained(in.option(in.payload()))
    case tag => throw FrameReader.unknownTag("AggregateReply", tag)
  }
}
