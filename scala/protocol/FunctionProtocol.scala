// Written by scripts/generate. Change its data and run it; edits here are lost.

// How the executor describes a Rust function to a worker.

// format: off
package org.apache.spark.sql.rust.protocol

import org.apache.spark.sql.rust.common.{Bytes, Encodable}

/** A Rust function, and the value that the driver serialised for it. */
private[rust] final case class FunctionSpec(
    signature: FunctionSignature,
    state: Array[Byte]) extends Encodable {
  override def write(out: Bytes): Unit = {
    signature.write(out)
    out.bytes(state)
  }
}

/**
 * All of a function but its state. It is the key under which a worker caches the function.
 * @param key
 *   The key of the function's entry in the binary's registry.
 * @param location
 *   The file and line that declare the function.
 * @param stateHash
 *   The SHA-256 of the state.
 * @param files
 *   The executor's paths of the files that the state refers to by index.
 * @param argumentTypes
 *   Each is a Spark type as JSON, like every type in this schema.
 * @param broadcasts
 *   The ids of the broadcasts that the state refers to.
 * @param isCheckpointed
 *   Whether a stream's checkpoint will store the states of its groups.
 */
private[rust] final case class FunctionSignature(
    key: String,
    name: String,
    location: String,
    stateHash: Array[Byte],
    files: Iterable[String],
    argumentTypes: Iterable[String],
    resultType: String,
    broadcasts: Iterable[Long],
    isCheckpointed: Boolean) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.text(key)
    out.text(name)
    out.text(location)
    out.bytes(stateHash)
    out.list(files)(item => out.text(item))
    out.list(argumentTypes)(item => out.text(item))
    out.text(resultType)
    out.list(broadcasts)(item => out.long(item))
    out.boolean(isCheckpointed)
  }
}

/**
 * The scalar function calls that share one round trip for each batch.
 * @param results
 *   The columns to return. Here and in each call, a number `n` from 0 up is the input column `n`,
 *   and its bitwise complement is the result of the call `n`.
 */
private[rust] final case class ScalarPlan(
    inputTypes: Iterable[String],
    calls: Iterable[ScalarCallSpec],
    results: Iterable[Int]) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.list(inputTypes)(item => out.text(item))
    out.list(calls)(item => item.write(out))
    out.list(results)(item => out.int(item))
  }
}

/**
 * One call in a `ScalarPlan`. Its result is null in the rows that it skips.
 * @param guard
 *   The call skips the rows where this column is not true.
 * @param required
 *   The call skips the rows where any of these columns is null.
 */
private[rust] final case class ScalarCallSpec(
    function: FunctionSpec,
    arguments: Iterable[Int],
    guard: Option[Int],
    required: Iterable[Int]) extends Encodable {
  override def write(out: Bytes): Unit = {
    function.write(out)
    out.list(arguments)(item => out.int(item))
    out.option(guard)(item => out.int(item))
    out.list(required)(item => out.int(item))
  }
}
