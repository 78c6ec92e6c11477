package org.apache.spark.sql.rust.worker

import java.security.MessageDigest
import java.util.Arrays

import org.apache.spark.TaskContext
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.rust.protocol.{FunctionSignature, FunctionSpec}
import org.apache.spark.sql.types.DataType

/**
 * Identifies a Rust function of any kind, with all that a worker needs to run it.
 *
 * @param location
 *   the file and line that declare it
 * @param binary
 *   the app's executable, which workers run
 * @param key
 *   its name in the registry of `binary`
 * @param state
 *   the values that it carries from the driver, which only Rust can read
 * @param files
 *   the files, such as models, that `state` names by index
 * @param shared
 *   the broadcasts and accumulators that `state` names by id
 */
final class RustFunction(
    val name: String,
    val location: String,
    val binary: ShippedFile,
    private val key: String,
    private val state: FunctionState,
    private val files: Seq[ShippedFile],
    private[worker] val shared: Seq[AnyRef])
    extends Serializable
    with Cloneable {

  private var isCheckpointed = false

  // Spark would report a destroyed broadcast as an internal error, when it serialises a task.
  shared.collectFirst { case broadcast: Broadcast[_] if !broadcast.isValid => broadcast }.foreach {
    gone =>
      throw new RustFunctionException(
        s"UDF `$name` uses $gone, which was destroyed; broadcast it again")
  }

  /** The same function for use in a stream, whose checkpoint will hold the states of its groups. */
  def checkpointed: RustFunction = {
    val copy = clone().asInstanceOf[RustFunction]
    copy.isCheckpointed = true
    copy
  }

  /** Describes the function to a worker, with the types of its `arguments` and its `result`. */
  def spec(arguments: Seq[DataType], result: DataType): FunctionSpec = {
    val signature = FunctionSignature(
      key = key,
      name = name,
      location = location,
      stateHash = state.hash,
      files = files.map(_.local.getAbsolutePath),
      argumentTypes = arguments.map(_.json),
      resultType = result.json,
      broadcasts = shared.collect { case broadcast: Broadcast[_] => broadcast.id },
      isCheckpointed = isCheckpointed
    )
    FunctionSpec(signature, state.bytes)
  }

  /** Tells apart two values of one type, such as aggregators for different percentiles. */
  def stateId: String = state.hash.take(4).map("%02x".format(_)).mkString

  override def toString: String = name
  override def hashCode: Int = key.hashCode

  override def equals(other: Any): Boolean = other match {
    case that: RustFunction =>
      key == that.key && binary == that.binary && files == that.files &&
      Arrays.equals(state.hash, that.state.hash) && isCheckpointed == that.isCheckpointed
    case _ => false
  }
}

/**
 * A function's serialised state. A worker caches functions by its hash, and so need not keep the
 * bytes.
 */
final class FunctionState(val bytes: Array[Byte]) extends Serializable {
  val hash: Array[Byte] = MessageDigest.getInstance("SHA-256").digest(bytes)
}

/** Rust code returned an error, panicked or died. The app shows the message as it is. */
final class RustFunctionException(message: String)
    extends RuntimeException(message + Option(TaskContext.get()).fold("") { task =>
      s"\n  in task ${task.partitionId()} of stage ${task.stageId()}"
    })
