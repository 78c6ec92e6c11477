package org.apache.spark.sql.rust.execution.source

import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowRunner, InputPager, RowPager}
import org.apache.spark.sql.rust.worker.{Lease, RustFunction}
import org.apache.spark.sql.types.{BinaryType, StructType}

/** The steps of a read and a write, as in `udf/sources/steps.rs`. */
private[rust] object FormatStep extends Enumeration {
  val Schema, Partitions, Read, Exists, Write, Commit, Abort = Value
}

/** One read or write. The `values` of a step, and its results, are bytes that only Rust reads. */
private[rust] final case class FormatJob(
    format: String,
    code: RustFunction,
    options: Map[String, String],
    schema: StructType,
    id: String = "",
    overwrites: Boolean = false) {

  def call(step: FormatStep.Value, values: Seq[Array[Byte]]): FlowCall = {
    val out = new Bytes
    out.int(step.id)
    out.list(options) { case (key, value) => Seq(key, value).foreach(out.text) }
    out.text(id)
    out.byte(if (overwrites) 1 else 0)
    out.list(values)(out.bytes)
    FlowCall(code, BinaryType, 0, out.toArray)
  }

  /** Tells the worker the schema, and has no rows. */
  def pager(limits: BatchLimits): InputPager =
    new RowPager(Iterator.empty, schema, schema.indices, limits)

  def onDriver(step: FormatStep.Value, values: Seq[Array[Byte]] = Nil): Vector[Array[Byte]] = {
    def run(lease: Lease) = {
      val limits = BatchLimits(SQLConf.get)
      new FlowRunner(call(step, values), pager(limits), FormatJob.Results, limits, None, lease)
        .flatMap(batch => Vector.tabulate(batch.numRows)(batch.column(0).getBinary))
        .toVector
    }
    // Cut short, these could leave a target with neither its old rows nor its new ones.
    if (step == FormatStep.Commit || step == FormatStep.Abort)
      Lease.uninterruptibly(code.binary)(run)
    else Lease.interruptibly(code.binary)(run)
  }

  /** Options may be passwords. */
  override def toString: String = code.name
}

private[rust] object FormatJob {
  val Results: StructType = new StructType().add("value", BinaryType)
}
