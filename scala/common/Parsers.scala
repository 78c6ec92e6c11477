package org.apache.spark.sql.rust.common

import java.io.File
import java.util.concurrent.TimeUnit.MILLISECONDS

import scala.util.Try

import org.apache.spark.network.util.JavaUtils

/** Parses the values of settings and environment variables. */
private[spark] object Parsers {

  /** A parser returns `None` or throws for a wrong value. */
  type Parser[T] = String => Option[T]

  /** Makes a parser refuse a wrong value with the setting's name. `takes` completes "set it to". */
  def orRefuse[T](name: String, takes: String, parser: Parser[T]): String => T = text =>
    Try(parser(text)).toOption.flatten.getOrElse {
      throw new IllegalArgumentException(s"$name is `$text`; set it to $takes")
    }

  val text: Parser[String] = Some(_)
  val file: Parser[File] = path => Some(new File(path.trim)).filter(_.isFile)
  val port: Parser[Int] = count(min = None, max = Some("65535"))

  def oneOf[T](words: (String, T)*): Parser[T] = text =>
    words.collectFirst { case (word, value) if word.equalsIgnoreCase(text.trim) => value }

  def count(min: Option[String], max: Option[String]): Parser[Int] =
    bounded(min, max)(_.toInt.toLong).andThen(_.map(_.toInt))

  /** Parses a size such as `8m` into bytes. */
  def size(min: Option[String], max: Option[String]): Parser[Long] =
    bounded(min, max)(JavaUtils.byteStringAsBytes)

  /** Parses a duration such as `30s` into milliseconds. */
  def duration(min: Option[String], max: Option[String]): Parser[Long] =
    bounded(min, max)(JavaUtils.timeStringAs(_, MILLISECONDS))

  /** The bounds are written in the same form as the values. The default `min` is 0. */
  private def bounded(min: Option[String], max: Option[String])(
      parse: String => Long): Parser[Long] = {
    lazy val (least, most) = (min.fold(0L)(parse), max.fold(Long.MaxValue)(parse))
    text => Some(parse(text.trim)).filter(value => value >= least && value <= most)
  }
}
