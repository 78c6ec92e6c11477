package org.apache.spark.sql.rust.backend

import java.util.Optional

import scala.collection.mutable.ArrayBuffer
import scala.jdk.CollectionConverters._
import scala.util.Try

import org.apache.spark.SparkThrowable
import org.apache.spark.sql.rust.common.{FrameReader, FrameWriter}
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.util.Utils

/** The form in which the app wants a result. */
private[rust] sealed trait Shape

private[rust] object Shape {
  case object Dropped extends Shape
  case object Value extends Shape
  case object Handle extends Shape
  final case class OptionOf(value: Shape) extends Shape
  final case class ListOf(item: Shape) extends Shape
  final case class MapOf(key: Shape, value: Shape) extends Shape

  def read(in: FrameReader): Shape = in.byte() match {
    case 0 => Dropped
    case 1 => Value
    case 2 => Handle
    case 3 => OptionOf(read(in))
    case 4 => ListOf(read(in))
    case 5 => MapOf(read(in), read(in))
    case tag => throw new IllegalArgumentException(s"a request has the unknown shape $tag")
  }
}

/** Writes the answer to a call. */
private[rust] object Replies {
  private val MostCauses = 32

  def value(app: App, shape: Shape, result: Any, origin: Option[CallbackContext]): FrameWriter = {
    val out = new FrameWriter
    val held = ArrayBuffer.empty[Long]

    def write(shape: Shape, value: Any): Unit = (shape, value) match {
      case (Shape.Dropped, _) | (_, null) => out.byte(0)
      case (Shape.Handle, _) =>
        held += app.hold(value.asInstanceOf[AnyRef], origin)
        out.byte(10)
        out.long(held.last)
      case (Shape.OptionOf(inner), option: Option[_]) => write(inner, option.getOrElse(null))
      case (Shape.OptionOf(inner), option: Optional[_]) =>
        write(inner, if (option.isPresent) option.get else null)
      case (Shape.OptionOf(inner), _) => write(inner, value)
      case (Shape.ListOf(inner), Items(items)) =>
        out.byte(11)
        out.list(items)(write(inner, _))
      case (Shape.MapOf(keys, values), Entries(entries)) =>
        out.byte(12)
        out.list(entries) { case (k, v) => write(keys, k); write(values, v) }
      case _ => plain(value, out)
    }

    out.byte(0)
    try write(shape, result)
    catch {
      case thrown: Throwable =>
        held.foreach(app.release)
        throw thrown
    }
    out
  }

  private def plain(value: Any, out: FrameWriter): Unit = value match {
    case v: Boolean => out.byte(1); out.byte(if (v) 1 else 0)
    case v: Byte => out.byte(2); out.byte(v.toInt)
    case v: Short => out.byte(3); out.short(v)
    case v: Int => out.byte(4); out.int(v)
    case v: Long => out.byte(5); out.long(v)
    case v: Float => out.byte(6); out.float(v)
    case v: Double => out.byte(7); out.double(v)
    case _: String | _: Char => out.byte(8); out.text(value.toString)
    case v: Array[Byte] => out.byte(9); out.bytes(v)
    case other => out.byte(14); out.text(other.getClass.getTypeName)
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
    out.byte(1)
    val chain = Iterator.iterate(thrown)(_.getCause).takeWhile(_ != null).take(MostCauses)
    out.list(chain.toVector) { cause =>
      val spark = Some(cause).collect { case e: SparkThrowable => e }
      out.text(cause.getClass.getName)
      out.text(Try(cause.getMessage).getOrElse(null))
      out.text(spark.map(Shim.errorClass).orNull)
      out.text(spark.flatMap(e => Try(e.getSqlState).toOption).orNull)
      val parameters = spark.flatMap(e => Option(e.getMessageParameters))
      out.list(parameters.toSeq.flatMap(_.asScala)) { case (k, v) => out.text(k); out.text(v) }
    }
    out.text(Try(Utils.exceptionString(thrown)).getOrElse(null))
    out
  }
}
