package org.apache.spark.sql.rust.worker

import java.nio.{ByteBuffer, ByteOrder}

import scala.jdk.CollectionConverters._

import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.util.{CollectionAccumulator, DoubleAccumulator, LongAccumulator}

/** Converts between Spark's accumulators and the partial totals that Rust encodes as bytes. */
private[rust] object Accumulators {

  /** Some items of a collection, which only Rust can read. They come after their number. */
  final class Items(val bytes: Array[Byte]) extends Serializable {
    override def toString: String = s"${numbers(bytes).getLong} item(s)"
  }

  private def numbers(bytes: Array[Byte]) = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)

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
