package org.apache.spark.sql.rust.execution.scalar

import java.math.{BigDecimal => JavaDecimal}

import scala.util.Try

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{BoundReference, Cast, EvalMode}
import org.apache.spark.sql.catalyst.util.DateTimeConstants.MICROS_PER_DAY
import org.apache.spark.sql.catalyst.util.DateTimeUtils
import org.apache.spark.sql.types._
import org.apache.spark.unsafe.types.UTF8String

/**
 * Converts single values for an [[ExactCast]]. Each conversion returns null for a value that it
 * would change.
 */
private[rust] object ExactConversions {
  private type Conversion = Any => Any

  def between(from: DataType, to: DataType, zone: String): Conversion = {
    lazy val cast = tryCast(from, to, zone)
    def castIf(isKept: (Any, Any) => Boolean): Conversion = value => {
      val result = cast(value)
      if (result != null && isKept(value, result)) result else null
    }
    (from, to) match {
      case (_: NumericType, _: IntegralType) => andThen(toLong(from), narrowed(to))
      case (_: StringType, _: IntegralType) =>
        // Spark's cast is the fast path for '12', but it does not parse '12.0'.
        val parse = andThen(toLong(from), narrowed(to))
        text => Option(cast(text)).getOrElse(parse(text))
      case (_: NumericType | _: StringType, wanted: DecimalType) =>
        andThen(toDecimal(from), number => fitDecimal(number.asInstanceOf[JavaDecimal], wanted))
      case (DoubleType, FloatType) =>
        value => {
          val number = value.asInstanceOf[Double]
          if (number.toFloat.isInfinite && !number.isInfinite) null else number.toFloat
        }
      case (_: NumericType, FloatType | DoubleType) | (_, _: StringType) => cast
      case (_: StringType, FloatType | DoubleType) =>
        // Text with digits in it gives infinity only by overflow.
        castIf { (text, number) =>
          !number.asInstanceOf[Number].doubleValue.isInfinite || !text.toString.exists(_.isDigit)
        }
      case (_: StringType, DateType) =>
        // Spark ignores whatever follows the date.
        castIf { (text, days) =>
          !text.toString.trim.exists(c => c == ' ' || c == 'T') ||
          localTime(text, mayHaveZone = true).contains(days.asInstanceOf[Int] * MICROS_PER_DAY)
        }
      // Spark would drop an offset such as +02:00.
      case (_: StringType, TimestampNTZType) => localTime(_, mayHaveZone = false).getOrElse(null)
      case (_: StringType, TimestampType) =>
        // Spark would move a local time that the clocks skip, and give a bare time today's date.
        val toInstant = between(TimestampNTZType, to, zone)
        text =>
          localTime(text, mayHaveZone = false)
            .map(toInstant)
            .getOrElse(localTime(text, mayHaveZone = true).map(_ => cast(text)).getOrElse(null))
      case (_: StringType, _) | (TimestampType, TimestampNTZType) => cast
      case _ =>
        val castBack = tryCast(to, from, zone)
        castIf((value, result) => castBack(result) == value)
    }
  }

  private def tryCast(from: DataType, to: DataType, zone: String): Conversion = {
    val cast = Cast(BoundReference(0, from, nullable = false), to, Some(zone), EvalMode.TRY)
    value => cast.eval(InternalRow(value))
  }

  /** The date and time that `text` spells, in microseconds. */
  private def localTime(text: Any, mayHaveZone: Boolean): Option[Long] =
    DateTimeUtils.stringToTimestampWithoutTimeZone(text.asInstanceOf[UTF8String], mayHaveZone)

  private def andThen(first: Conversion, second: Conversion): Conversion = value => {
    val between = first(value)
    if (between == null) null else second(between)
  }

  private def toLong(from: DataType): Conversion = from match {
    case _: IntegralType => _.asInstanceOf[Number].longValue
    case FloatType | DoubleType =>
      value => {
        val number = value.asInstanceOf[Number].doubleValue
        // 2^63 saturates to the largest long, which rounds back to 2^63.
        if (number.toLong.toDouble == number && number.toLong != Long.MaxValue) number.toLong
        else null
      }
    case _ =>
      andThen(
        toDecimal(from),
        number => Try[Any](number.asInstanceOf[JavaDecimal].longValueExact).getOrElse(null))
  }

  private def narrowed(to: DataType): Conversion = {
    def ifValid(isValid: Long => Boolean, narrow: Long => Any): Conversion = value => {
      val number = value.asInstanceOf[Long]
      if (isValid(number)) narrow(number) else null
    }
    to match {
      case ByteType => ifValid(_.isValidByte, _.toByte)
      case ShortType => ifValid(_.isValidShort, _.toShort)
      case IntegerType => ifValid(_.isValidInt, _.toInt)
      case _ => identity
    }
  }

  /** A float is converted by the digits that it prints as, as in Spark's cast. */
  private def toDecimal(from: DataType): Conversion = from match {
    case _: DecimalType => _.asInstanceOf[Decimal].toJavaBigDecimal
    case _: IntegralType => number => JavaDecimal.valueOf(number.asInstanceOf[Number].longValue)
    case _ => value => Try(new JavaDecimal(value.toString.trim)).getOrElse(null)
  }

  private def fitDecimal(number: JavaDecimal, to: DecimalType): Decimal = {
    val shortest = number.stripTrailingZeros
    val wholeDigits = if (shortest.signum == 0) 0L else shortest.precision.toLong - shortest.scale
    if (shortest.scale > to.scale || wholeDigits > to.precision - to.scale) null
    else Decimal(shortest.setScale(to.scale), to.precision, to.scale)
  }
}
