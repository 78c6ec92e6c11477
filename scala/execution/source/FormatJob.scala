package org.apache.spark.sql.rust.execution.source

import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowRunner, InputPager, RowPager}
import org.apache.spark.sql.rust.protocol.{FormatMethod, FormatRequest}
import org.apache.spark.sql.rust.worker.{Lease, RustFunction}
import org.apache.spark.sql.types.{BinaryType, StructType}

/** One read or write. The results of its methods are bytes that only Rust reads. */
private[rust] final case class FormatJob(
    format: String,
    code: RustFunction,
    options: Map[String, String],
    schema: StructType,
    id: String = "",
    overwrites: Boolean = false) {

  def call(method: FormatMethod): FlowCall =
    FlowCall(code, BinaryType, 0, FormatRequest(method, options, id, overwrites).toBytes)

  /** Tells the worker the schema, and has no rows. */
  def pager(limits: BatchLimits): InputPager =
    new RowPager(Iterator.empty, schema, schema.indices, limits)

  def onDriver(method: FormatMethod): Vector[Array[Byte]] = {
    def run(lease: Lease) = {
      val limits = BatchLimits(SQLConf.get)
      new FlowRunner(call(method), pager(limits), FormatJob.Results, limits, None, lease)
        .flatMap(batch => Vector.tabulate(batch.numRows)(batch.column(0).getBinary))
        .toVector
    }
    method match {
      // Cut short, these could leave a target with neither its old rows nor its new ones.
      case _: FormatMethod.Commit | _: FormatMethod.Abort => Lease.uninterruptibly(code.binary)(run)
      case _ => Lease.interruptibly(code.binary)(run)
    }
  }

  /** Options may be passwords. */
  override def toString: String = code.name
}

private[rust] object FormatJob {
  val Results: StructType = new StructType().add("value", BinaryType)
}
