package org.apache.spark.sql.twins

import java.lang.{Long => BoxedLong}

import org.apache.spark.sql.{Encoder, Encoders, Row}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Cast, Expression, UserDefinedGenerator}
import org.apache.spark.sql.catalyst.plans.logical.{Generate, OneRowRelation}
import org.apache.spark.sql.expressions.{Aggregator, UserDefinedFunction}
import org.apache.spark.sql.functions.{udaf, udf}
import org.apache.spark.sql.types.{LongType, StructType}
import org.apache.spark.util.LongAccumulator

/** The twins of `functions.rs`. */
object Functions {

  /**
   * Most parameters are boxed. Spark guards a primitive one with a test for null that evaluates the
   * argument again, and those extra calls would leave room for ours to hide in.
   */
  def register(twins: Twins, name: String): Unit = {
    val (session, calls, ratio) = (twins.session, twins.counter(name), twins.ratio)
    def scalar(function: UserDefinedFunction): Unit = session.udf.register(name, function)
    def ofNumber(body: Long => Option[Long]) =
      udf((x: BoxedLong) => counted(calls, x).flatMap(body(_)))
    def table(rows: Long => Iterator[Long]): Unit = {
      val function = (row: Row) =>
        counted(calls, row.getAs[BoxedLong](0)).iterator.flatMap(rows(_)).map(InternalRow(_))
      val schema = new StructType().add("value", LongType)
      def generator(arguments: Seq[Expression]) =
        UserDefinedGenerator(schema, function, arguments.map(Cast(_, LongType)))
      val state = session.sessionState
      state.functionRegistry.createOrReplaceTempFunction(name, generator(_), "scala_udf")
      state.tableFunctionRegistry.createOrReplaceTempFunction(
        name,
        arguments => Generate(generator(arguments), Nil, false, None, Nil, OneRowRelation()),
        "scala_udf")
    }
    name match {
      case "next" | "later" => scalar(ofNumber(x => Some(x + 1)))
      case "twice" => scalar(ofNumber(x => Some(x * 2)))
      case "same" => scalar(ofNumber(Some(_)).asNondeterministic())
      case "ratio" => scalar(ofNumber(ratio(_)))
      case "plus" =>
        scalar(udf { (x: BoxedLong, y: BoxedLong) =>
          Option(x).flatMap(_ => counted(calls, y)).map(_.longValue + x.longValue)
        })
      case "subtract" => scalar(udf { (x: Long, y: Long) => calls.add(1); Option(x - y) })
      case "or_zero" => scalar(udf { (x: Option[Long]) => calls.add(1); x.orElse(Some(0L)) })
      case "is_even" => scalar(udf((x: BoxedLong) => counted(calls, x).map(_.longValue % 2 == 0)))
      case "chars" => scalar(udf((text: String) => counted(calls, text).map(_.length.toLong)))
      case "shout" => scalar(udf((text: String) => counted(calls, text).map(_.toUpperCase)))
      case "backwards" =>
        scalar(udf((list: Seq[Option[Long]]) => counted(calls, list).map(_.reverse)))
      case "tally" =>
        scalar(udf { (list: Seq[Option[Long]]) =>
          counted(calls, list).map(_.flatten.groupBy(identity).map(p => p._1 -> p._2.length.toLong))
        })
      case "mirror" =>
        scalar(udf((point: Option[Point]) =>
          point.flatMap(counted(calls, _)).map(p => p.copy(x = p.x.map(-_)))))
      case "upto" => table(n => (0L until n % 4).iterator)
      case "shares" => table(n => Iterator(n + 1, n).flatMap(ratio(_)))
      case "total" => scalar(udaf(new Digest(1, calls), Encoders.LONG))
      case "digest" => scalar(udaf(new Digest(31, calls), Encoders.LONG))
    }
  }

  /** Counts a call unless the argument is null, for which Rust makes none. */
  private def counted[T](calls: LongAccumulator, argument: T): Option[T] =
    Option(argument).map { value => calls.add(1); value }
}

/** Reads its inputs as the digits of a number in `base`. With a base of 1 that is their sum. */
class Digest(base: Long, calls: LongAccumulator)
    extends Aggregator[BoxedLong, (Long, Long), BoxedLong] {
  def zero: (Long, Long) = (0, 1)
  def reduce(state: (Long, Long), x: BoxedLong): (Long, Long) =
    if (x == null) state
    else {
      calls.add(1)
      merge(state, (x.longValue, base))
    }
  def merge(first: (Long, Long), second: (Long, Long)): (Long, Long) =
    (Math.floorMod(first._1 * second._2 + second._1, 1009L), first._2 * second._2 % 1009)
  def finish(state: (Long, Long)): BoxedLong = state._1
  def bufferEncoder: Encoder[(Long, Long)] = Encoders.tuple(Encoders.scalaLong, Encoders.scalaLong)
  def outputEncoder: Encoder[BoxedLong] = Encoders.LONG
}
