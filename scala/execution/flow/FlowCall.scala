package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.FlowSpec
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.DataType

/**
 * A flow: a Rust function that pulls its input from the JVM and returns any number of rows.
 * Functions over partitions and groups, table functions, sources and sinks all run as flows.
 *
 * @param result
 *   the type of one of its results
 * @param mode
 *   `FlowMode` flags, which say how results become columns
 * @param request
 *   further arguments, whose encoding depends on the kind of function
 */
final case class FlowCall(
    code: RustFunction,
    result: DataType,
    mode: Int,
    request: Array[Byte] = Array.emptyByteArray) {

  private[execution] def spec(pager: InputPager, limits: BatchLimits): FlowSpec =
    FlowSpec(code.spec(pager.keys +: pager.sides, result), limits.rows, limits.bytes, mode, request)

  override def toString: String = code.name

  /** Equality compares the request's bytes, so that Spark's cache recognises a repeated query. */
  private def comparedFields = (code, result, mode, request.toSeq)
  override def hashCode: Int = comparedFields.hashCode

  override def equals(other: Any): Boolean = other match {
    case that: FlowCall => comparedFields == that.comparedFields
    case _ => false
  }
}
