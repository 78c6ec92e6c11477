package org.apache.spark.sql.rust.worker

import java.nio.{ByteBuffer, ByteOrder}

import scala.jdk.CollectionConverters._

import org.apache.spark.{SparkContext, SparkEnv}
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.storage.BroadcastBlockId
import org.apache.spark.util.{
  AccumulatorV2,
  CollectionAccumulator,
  DoubleAccumulator,
  LongAccumulator
}

/** Spark's own broadcasts and accumulators, holding what Rust gives them. */
object SharedValues {

  /** Some items of a collection, which only Rust can read. They come after their number. */
  private final class Items(val bytes: Array[Byte]) extends Serializable {
    override def toString: String = s"${numbers(bytes).getLong} item(s)"
  }

  private def numbers(bytes: Array[Byte]) = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)

  def broadcast(context: SparkContext, value: Array[Byte]): Broadcast[Array[Byte]] =
    context.broadcast(value)

  /** Unpersisting, destroying and Spark's cleaner all remove the block. */
  private[worker] def isStillHere(broadcast: Long): Boolean =
    SparkEnv.get.blockManager.getStatus(BroadcastBlockId(broadcast)).isDefined

  def accumulator(
      context: SparkContext,
      kind: String,
      name: Option[String]): AccumulatorV2[_, _] = {
    val made: AccumulatorV2[_, _] = kind match {
      case "long" => new LongAccumulator
      case "double" => new DoubleAccumulator
      case _ => new CollectionAccumulator[Items]
    }
    made.register(context, name)
    made
  }

  /** A part is as `Total::encode` in `accumulator.rs` writes it. */
  def add(accumulator: AnyRef, part: Array[Byte]): Unit = accumulator match {
    case sum: LongAccumulator => sum.add(numbers(part).getLong)
    case sum: DoubleAccumulator => sum.add(numbers(part).getDouble)
    case all => all.asInstanceOf[CollectionAccumulator[Items]].add(new Items(part))
  }

  def parts(accumulator: AnyRef): Seq[Array[Byte]] = {
    def one(write: Bytes => Unit) = {
      val out = new Bytes(8)
      write(out)
      Seq(out.toArray)
    }
    accumulator match {
      case sum: LongAccumulator => one(_.long(sum.sum))
      case sum: DoubleAccumulator => one(_.double(sum.sum))
      case all => all.asInstanceOf[CollectionAccumulator[Items]].value.asScala.map(_.bytes).toVector
    }
  }
}
