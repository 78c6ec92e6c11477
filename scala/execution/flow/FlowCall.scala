package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.DataType

/**
 * A Rust function that pulls its input, and gives any number of rows.
 *
 * @param result
 *   the type of one of its results
 * @param mode
 *   flags that say how results become columns
 * @param request
 *   what only its kind of function can read
 */
final case class FlowCall(
    code: RustFunction,
    result: DataType,
    mode: Int,
    request: Array[Byte] = Array.emptyByteArray) {

  private[execution] def write(pager: InputPager, limits: BatchLimits, out: Bytes): Unit = {
    code.write(pager.keys +: pager.sides, result, out)
    out.int(limits.rows)
    out.long(limits.bytes)
    out.int(mode)
    out.bytes(request)
  }

  override def toString: String = code.name

  /** By the request's bytes, so that Spark's cache knows a query when it sees it again. */
  private def parts = (code, result, mode, request.toSeq)
  override def hashCode: Int = parts.hashCode

  override def equals(other: Any): Boolean = other match {
    case that: FlowCall => parts == that.parts
    case _ => false
  }
}

/** The flags are as in `worker/flow/link.rs`. */
object FlowCall {
  val Fields = 1
  val Outer = 4
  val Pruned = 8
}
