package org.apache.spark.sql.rust.execution.source

import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowRunner, InputPager, RowPager}
import org.apache.spark.sql.rust.protocol.{FormatMethod, FormatRequest}
import org.apache.spark.sql.rust.worker.{Lease, RustFunction}
import org.apache.spark.sql.types.{BinaryType, StructType}

/**
 * One read or write through a Rust format. Each call of one of the format's methods runs as a flow,
 * whose results are bytes.
 */
private[rust] final case class FormatJob(
    format: String,
    code: RustFunction,
    options: Map[String, String],
    schema: StructType,
    id: String = "",
    overwrites: Boolean = false) {

  def call(method: FormatMethod): FlowCall =
    FlowCall(code, BinaryType, 0, FormatRequest(method, options, id, overwrites).toBytes)

  /** An input with no rows, which only tells the worker the schema. */
  def pager(limits: BatchLimits): InputPager =
    new RowPager(Iterator.empty, schema, schema.indices, limits)

  /** Runs a method in a worker on the driver, and returns its results. */
  def onDriver(method: FormatMethod): Vector[Array[Byte]] = {
    def run(lease: Lease) = {
      val limits = BatchLimits(SQLConf.get)
      new FlowRunner(call(method), pager(limits), FormatJob.Results, limits, None, lease)
        .flatMap(batch => Vector.tabulate(batch.numRows)(batch.column(0).getBinary))
        .toVector
    }
    method match {
      // An interrupt here could leave a target with neither its old rows nor its new ones.
      case _: FormatMethod.Commit | _: FormatMethod.Abort => Lease.uninterruptibly(code.binary)(run)
      case _ => Lease.interruptibly(code.binary)(run)
    }
  }

  /** This leaves out the options, which may hold passwords. */
  override def toString: String = code.name
}

private[rust] object FormatJob {
  val Results: StructType = new StructType().add("value", BinaryType)
}
