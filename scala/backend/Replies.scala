package org.apache.spark.sql.rust.backend

import java.util.Optional

import scala.collection.mutable.ArrayBuffer
import scala.jdk.CollectionConverters._
import scala.util.Try

import org.apache.spark.SparkThrowable
import org.apache.spark.sql.rust.common.FrameWriter
import org.apache.spark.sql.rust.protocol.{ExceptionInfo, ReplyHeader, ReplyItem, ResultShape}
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.util.Utils

/** Encodes the reply to a call, which is a value or an exception. */
private[rust] object Replies {
  private val MaxCauses = 32

  def value(
      app: App,
      shape: ResultShape,
      result: Any,
      origin: Option[CallbackContext]): FrameWriter = {
    val out = new FrameWriter
    val held = ArrayBuffer.empty[Long]

    def write(shape: ResultShape, value: Any): Unit = (shape, value) match {
      case (ResultShape.Discarded, _) | (_, null) => ReplyItem.NullValue.write(out)
      case (ResultShape.Handle, _) =>
        held += app.hold(value.asInstanceOf[AnyRef], origin)
        ReplyItem.ObjectHandle(held.last).write(out)
      case (ResultShape.OptionOf(inner), option: Option[_]) => write(inner, option.getOrElse(null))
      case (ResultShape.OptionOf(inner), option: Optional[_]) =>
        write(inner, if (option.isPresent) option.get else null)
      case (ResultShape.OptionOf(inner), _) => write(inner, value)
      case (ResultShape.ListOf(inner), Items(items)) =>
        ReplyItem.ListStart(items.length).write(out)
        items.foreach(write(inner, _))
      case (ResultShape.MapOf(keys, values), Entries(entries)) =>
        ReplyItem.MapStart(entries.length).write(out)
        entries.foreach { case (k, v) => write(keys, k); write(values, v) }
      case _ => scalar(value).write(out)
    }

    ReplyHeader.Returned.write(out)
    try write(shape, result)
    catch {
      case thrown: Throwable =>
        held.foreach(app.release)
        throw thrown
    }
    out
  }

  private def scalar(value: Any): ReplyItem = value match {
    case v: Boolean => ReplyItem.BooleanValue(v)
    case v: Byte => ReplyItem.ByteValue(v)
    case v: Short => ReplyItem.ShortValue(v)
    case v: Int => ReplyItem.IntValue(v)
    case v: Long => ReplyItem.LongValue(v)
    case v: Float => ReplyItem.FloatValue(v)
    case v: Double => ReplyItem.DoubleValue(v)
    case _: String | _: Char => ReplyItem.StringValue(value.toString)
    case v: Array[Byte] => ReplyItem.BytesValue(v)
    case other => ReplyItem.WrongShape(other.getClass.getTypeName)
  }

  private object Items {
    def unapply(value: Any): Option[Vector[Any]] = value match {
      case array: Array[_] => Some(array.toVector)
      case items: Iterable[_] => Some(items.toVector)
      case items: Iterator[_] => Some(items.toVector)
      case items: java.lang.Iterable[_] => Some(items.asScala.toVector)
      case items: java.util.Iterator[_] => Some(items.asScala.toVector)
      case _ => None
    }
  }

  private object Entries {
    def unapply(value: Any): Option[Vector[(Any, Any)]] = value match {
      case map: scala.collection.Map[_, _] => Some(map.toVector)
      case map: java.util.Map[_, _] => Some(map.asScala.toVector)
      case _ => None
    }
  }

  def exception(thrown: Throwable): FrameWriter = {
    val out = new FrameWriter
    val chain = Iterator.iterate(thrown)(_.getCause).takeWhile(_ != null).take(MaxCauses)
    val stackTrace = Try(Utils.exceptionString(thrown)).getOrElse("")
    ReplyHeader.Threw(chain.map(describe).toVector, stackTrace).write(out)
    out
  }

  private def describe(cause: Throwable): ExceptionInfo = {
    val spark = Some(cause).collect { case e: SparkThrowable => e }
    ExceptionInfo(
      className = cause.getClass.getName,
      message = Try(cause.getMessage).getOrElse(""),
      errorClass = spark.flatMap(e => Option(Shim.errorClass(e))),
      sqlState = spark.flatMap(e => Try(Option(e.getSqlState)).getOrElse(None)),
      parameters = spark.flatMap(e => Option(e.getMessageParameters)).toSeq.flatMap(_.asScala)
    )
  }
}
