package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.FlowSpec
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.DataType

/**
 * A Rust function that pulls its input, and gives any number of rows.
 *
 * @param result
 *   the type of one of its results
 * @param mode
 *   `FlowMode` flags, which say how results become columns
 * @param request
 *   what only its kind of function can read
 */
final case class FlowCall(
    code: RustFunction,
    result: DataType,
    mode: Int,
    request: Array[Byte] = Array.emptyByteArray) {

  private[execution] def spec(pager: InputPager, limits: BatchLimits): FlowSpec =
    FlowSpec(code.spec(pager.keys +: pager.sides, result), limits.rows, limits.bytes, mode, request)

  override def toString: String = code.name

  /** By the request's bytes, so that Spark's cache knows a query when it sees it again. */
  private def parts = (code, result, mode, request.toSeq)
  override def hashCode: Int = parts.hashCode

  override def equals(other: Any): Boolean = other match {
    case that: FlowCall => parts == that.parts
    case _ => false
  }
}
