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
   * Makes the Rust writer the stream's sink. This must be the last change to `to`, since it depends
   * on the trigger.
   */
  def attach(to: StreamShim.Writer, code: RustFunction, side: FlowSide): StreamShim.Writer = {
    val schema = side.frame.schema
    val input = FlowInput(Nil, new StructType, side.values, StructType(side.values.map(schema(_))))
    val limits = BatchLimits(side.frame.sparkSession.sessionState.conf)
    val writer = new RowWriter(FlowCall(code, NullType, 0), input, limits, !hasLongRunningTasks(to))
    to.foreachImplementation(
      writer.asInstanceOf[ForeachWriter[Any]],
      Some(RawRows.encoder(schema).asInstanceOf[ExpressionEncoder[Any]]))
    to
  }

  private def hasLongRunningTasks(writer: StreamShim.Writer): Boolean = {
    val trigger = WriterFields.trigger(writer).getClass.getSimpleName
    Seq("Continuous", "RealTime").exists(trigger.startsWith)
  }
}
