package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowSide}
import org.apache.spark.sql.types._

/** A stateful Rust function, and the schema of its output. */
final case class StatefulCall(function: FlowCall, output: StructType) {

  /** Returns the call for this input. Only a stream's states are written to a checkpoint. */
  def over(side: FlowSide): StatefulCall =
    if (!side.frame.isStreaming) this
    else copy(function = function.copy(code = function.code.checkpointed))
}
