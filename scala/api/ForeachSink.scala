package org.apache.spark.sql.rust.api

import org.apache.spark.sql.ForeachWriter
import org.apache.spark.sql.catalyst.encoders.ExpressionEncoder
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowInput, FlowSide}
import org.apache.spark.sql.rust.shims.StreamShim
import org.apache.spark.sql.rust.streaming.{RawRows, RowWriter, WriterFields}
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.{NullType, StructType}

/** Sends a stream's rows to a Rust `ForeachWriter`. */
object ForeachSink {

  /**
   * Makes the Rust writer `code` the stream's sink, for the value columns of `side`. This must be
   * the last change to `streamWriter`, since the trigger decides whether rows can be batched.
   */
  def attach(
      streamWriter: StreamShim.Writer,
      code: RustFunction,
      side: FlowSide): StreamShim.Writer = {
    val schema = side.frame.schema
    val input = FlowInput(Nil, new StructType, side.values, StructType(side.values.map(schema(_))))
    val limits = BatchLimits(side.frame.sparkSession.sessionState.conf)
    // A sink returns nothing, so the call has no result type and no `FlowMode` flags.
    val call = FlowCall(code, result = NullType, mode = 0)
    val writer =
      new RowWriter(call, input, limits, batchesRows = !hasLongRunningTasks(streamWriter))
    streamWriter.foreachImplementation(
      writer.asInstanceOf[ForeachWriter[Any]],
      Some(RawRows.encoder(schema).asInstanceOf[ExpressionEncoder[Any]]))
    streamWriter
  }

  private def hasLongRunningTasks(writer: StreamShim.Writer): Boolean = {
    val trigger = WriterFields.trigger(writer).getClass.getSimpleName
    Seq("Continuous", "RealTime").exists(trigger.startsWith)
  }
}
