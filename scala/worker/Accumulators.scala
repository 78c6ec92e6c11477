package org.apache.spark.sql.rust.worker

import scala.jdk.CollectionConverters._

import org.apache.spark.sql.rust.common.FrameReader
import org.apache.spark.sql.rust.protocol.AccumulatorPart
import org.apache.spark.util.{CollectionAccumulator, DoubleAccumulator, LongAccumulator}

/** Converts between Spark's accumulators and the partial totals that Rust encodes as bytes. */
private[rust] object Accumulators {

  /**
   * Some items of a collection accumulator: their count, and their bytes, which only Rust can read.
   */
  final class Items(val count: Int, val bytes: Array[Byte]) extends Serializable {
    override def toString: String = s"$count item(s)"
  }

  /** Adds an encoded `AccumulatorPart`. */
  def add(accumulator: AnyRef, part: Array[Byte]): Unit =
    AccumulatorPart.read(FrameReader.of(part)) match {
      case AccumulatorPart.LongSum(value) => accumulator.asInstanceOf[LongAccumulator].add(value)
      case AccumulatorPart.DoubleSum(value) =>
        accumulator.asInstanceOf[DoubleAccumulator].add(value)
      case AccumulatorPart.Items(count, items) =>
        collection(accumulator).add(new Items(count, items))
    }

  /** Returns the value as encoded `AccumulatorPart`s. */
  def parts(accumulator: AnyRef): Seq[Array[Byte]] = accumulator match {
    case sum: LongAccumulator => Seq(AccumulatorPart.LongSum(sum.sum).toBytes)
    case sum: DoubleAccumulator => Seq(AccumulatorPart.DoubleSum(sum.sum).toBytes)
    case other =>
      val all = collection(other).value.asScala.toVector
      all.map(items => AccumulatorPart.Items(items.count, items.bytes).toBytes)
  }

  private def collection(accumulator: AnyRef) =
    accumulator.asInstanceOf[CollectionAccumulator[Items]]
}
