package org.apache.spark.sql.rust.api

import org.apache.spark.SparkContext
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.rust.worker.Accumulators
import org.apache.spark.util.{
  AccumulatorV2,
  CollectionAccumulator,
  DoubleAccumulator,
  LongAccumulator
}

/** Creates Spark's own broadcasts and accumulators, to hold bytes that only Rust can read. */
object SharedValues {
  def broadcast(context: SparkContext, value: Array[Byte]): Broadcast[Array[Byte]] =
    context.broadcast(value)

  def accumulator(
      context: SparkContext,
      kind: String,
      name: Option[String]): AccumulatorV2[_, _] = {
    val made: AccumulatorV2[_, _] = kind match {
      case "long" => new LongAccumulator
      case "double" => new DoubleAccumulator
      case _ => new CollectionAccumulator[Accumulators.Items]
    }
    made.register(context, name)
    made
  }

  def add(accumulator: AnyRef, part: Array[Byte]): Unit = Accumulators.add(accumulator, part)

  def parts(accumulator: AnyRef): Seq[Array[Byte]] = Accumulators.parts(accumulator)
}
