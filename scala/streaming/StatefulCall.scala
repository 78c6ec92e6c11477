package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.rust.execution.flow.{FlowCall, FlowSide}
import org.apache.spark.sql.types._

/** Rust code with state, and the columns that it gives. */
final case class StatefulCall(function: FlowCall, output: StructType) {

  /** The call as it runs on `side`. Only a stream's states reach a checkpoint. */
  def over(side: FlowSide): StatefulCall =
    if (!side.frame.isStreaming) this
    else copy(function = function.copy(code = function.code.checkpointed))
}
