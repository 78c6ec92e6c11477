// Written by scripts/generate. Change its data and run it; edits here are lost.

// What is particular to each kind of flow function: one that pulls its input, and returns any
// number of rows.

// format: off
package org.apache.spark.sql.rust.protocol

import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}

/** The flags that say how a flow function's results become columns. */
private[rust] object FlowMode {
  /** A result is a struct, and each of its fields is a column. */
  final val Fields = 1

  /** A result is a list, and each of its elements is a row. */
  final val Elements = 2

  /** An input row that produces no rows produces one row of nulls. */
  final val Outer = 4

  /** A returned batch may have columns that the query does not need. */
  final val Pruned = 8
}

/**
 * A flow function, and how its output is to be batched.
 * @param function
 *   Its first argument type is the struct of the keys, and the others are those of each side.
 * @param mode
 *   A union of `FlowMode` flags.
 * @param request
 *   Depends on the kind of function: a `TableRequest`, a `FormatRequest`, a `ProcessorClock`, or
 *   bytes that only Rust reads.
 */
private[rust] final case class FlowSpec(
    function: FunctionSpec,
    maxBatchRows: Int,
    maxBatchBytes: Long,
    mode: Int,
    request: Array[Byte]) extends Encodable {
  override def write(out: Bytes): Unit = {
    function.write(out)
    out.int(maxBatchRows)
    out.long(maxBatchBytes)
    out.int(mode)
    out.bytes(request)
  }
}

/**
 * One message of a flow function's input. Its groups are complete, except perhaps the last.
 * @param groups
 *   A batch with a row for each group that starts here: the key, and then for each side the index
 *   at which the group's rows end. With no rows, it answers `NeedGroups` at the end of the input.
 * @param sides
 *   One for each input of the function; a cogroup has two.
 */
private[rust] final case class InputPage(
    groups: Encodable,
    sides: Iterable[PageSide]) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.payload(groups)
    out.list(sides)(item => item.write(out))
  }
}

/** The rows of one side of an `InputPage`. */
private[rust] sealed trait PageSide extends Encodable

private[rust] object PageSide {
  /**
   * @param hasMore
   *   Whether the last group may have more rows, which `NeedRows` fetches.
   */
  final case class Rows(batch: Encodable, hasMore: Boolean) extends PageSide {
    override def write(out: Bytes): Unit = {
      out.byte(0)
      out.payload(batch)
      out.boolean(hasMore)
    }
  }

  /** The executor failed to read the next row. It keeps the error, and reports that as the task's. */
  case object ReadFailed extends PageSide {
    override def write(out: Bytes): Unit = out.byte(1)
  }
}

/** Which method of a table function to run. */
private[rust] sealed trait TableRequest extends Encodable

private[rust] object TableRequest {
  /** Runs `analyze`. The input is one row, of the arguments that are constants. */
  final case class Analyze(arguments: Iterable[TableArgumentSpec]) extends TableRequest {
    override def write(out: Bytes): Unit = {
      out.byte(0)
      out.list(arguments)(item => item.write(out))
    }
  }

  /** Runs `eval` once for each partition of a table, with the analysis that `analyze` returned. */
  final case class EvalPartitions(analysis: Array[Byte]) extends TableRequest {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      out.bytes(analysis)
    }
  }

  /** Runs `eval` once for each row of arguments. */
  final case class EvalRows(analysis: Array[Byte]) extends TableRequest {
    override def write(out: Bytes): Unit = {
      out.byte(2)
      out.bytes(analysis)
    }
  }
}

/**
 * One argument of a call of a table function.
 * @param name
 *   It is empty for a positional argument.
 */
private[rust] final case class TableArgumentSpec(
    name: String,
    dataType: String,
    isTable: Boolean,
    isConstant: Boolean) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.text(name)
    out.text(dataType)
    out.boolean(isTable)
    out.boolean(isConstant)
  }
}

/**
 * The one value that `TableRequest.Analyze` outputs. The expressions are SQL.
 * @param analysis
 *   The whole analysis with its state, which only Rust reads.
 */
private[rust] final case class TableAnalysisResult(
    schema: String,
    partitionBy: Seq[String],
    isSinglePartition: Boolean,
    orderBy: Seq[String],
    selected: Seq[String],
    analysis: Array[Byte])

private[rust] object TableAnalysisResult {
  def read(in: FrameReader): TableAnalysisResult =
    TableAnalysisResult(
      in.text(),
      in.list(in.text()),
      in.boolean(),
      in.list(in.text()),
      in.list(in.text()),
      in.bytes())
}

/**
 * A call of one method of a data source or sink.
 * @param jobId
 *   The id of a write, which is empty for a read.
 */
private[rust] final case class FormatRequest(
    method: FormatMethod,
    options: Iterable[(String, String)],
    jobId: String,
    overwrites: Boolean) extends Encodable {
  override def write(out: Bytes): Unit = {
    method.write(out)
    out.list(options) { case (key, item) => out.text(key); out.text(item) }
    out.text(jobId)
    out.boolean(overwrites)
  }
}

/**
 * The methods of a data source, and then those of a sink. `columns` is the JSON of the schema that
 * the query needs, and the other bytes are what an earlier method returned.
 */
private[rust] sealed trait FormatMethod extends Encodable

private[rust] object FormatMethod {
  case object Schema extends FormatMethod {
    override def write(out: Bytes): Unit = out.byte(0)
  }

  final case class Partitions(columns: String) extends FormatMethod {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      out.text(columns)
    }
  }

  final case class Read(columns: String, partition: Array[Byte]) extends FormatMethod {
    override def write(out: Bytes): Unit = {
      out.byte(2)
      out.text(columns)
      out.bytes(partition)
    }
  }

  case object Exists extends FormatMethod {
    override def write(out: Bytes): Unit = out.byte(3)
  }

  case object Write extends FormatMethod {
    override def write(out: Bytes): Unit = out.byte(4)
  }

  final case class Commit(written: Iterable[Array[Byte]]) extends FormatMethod {
    override def write(out: Bytes): Unit = {
      out.byte(5)
      out.list(written)(item => out.bytes(item))
    }
  }

  final case class Abort(written: Iterable[Array[Byte]]) extends FormatMethod {
    override def write(out: Bytes): Unit = {
      out.byte(6)
      out.list(written)(item => out.bytes(item))
    }
  }
}

/** The one value that `FormatMethod.Exists` outputs. */
private[rust] sealed trait SinkTarget

private[rust] object SinkTarget {
  case object Absent extends SinkTarget

  case object Exists extends SinkTarget

  /** The sink's path is a URI, which only Hadoop can look up. */
  final case class Remote(uri: String) extends SinkTarget

  def read(in: FrameReader): SinkTarget = in.byte() match {
    case 0 => Absent
    case 1 => Exists
    case 2 => Remote(in.text())
    case tag => throw FrameReader.unknownTag("SinkTarget", tag)
  }
}
