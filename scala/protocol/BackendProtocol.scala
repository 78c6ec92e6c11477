// Written by scripts/generate. Change its data and run it; edits here are lost.

// The messages between an app and the backend in Spark's driver.

// format: off
package org.apache.spark.sql.rust.protocol

import org.apache.spark.sql.rust.common.{Bytes, Encodable, FrameReader}

/**
 * The app's first message, after its half of the secret.
 *
 * This and `BackendIdentity` must keep their layout, so that different versions of firesteel can
 * tell that they differ.
 * @param fingerprint
 *   The low bits of the hash of the runner's sources.
 * @param app
 *   The id of the app that this connection joins, or 0 to start a new app.
 */
private[rust] final case class AppHello(fingerprint: Int, app: Long)

private[rust] object AppHello {
  def read(in: FrameReader): AppHello =
    AppHello(in.int(), in.long())
}

/**
 * The backend's answer to `AppHello`. If the fingerprints are equal, a `BackendWelcome` follows in
 * the same message.
 * @param secret
 *   The second half of the secret.
 */
private[rust] final case class BackendIdentity(
    secret: Array[Byte],
    fingerprint: Int) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.bytes(secret)
    out.int(fingerprint)
  }
}

/** What an app learns once the backend has accepted it. */
private[rust] final case class BackendWelcome(
    app: Long,
    sparkVersion: String) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.long(app)
    out.text(sparkVersion)
  }
}

/**
 * The start of a request. `Instruction`s follow in the same message, up to `End`.
 * @param file
 *   The source file of the user's call, for Spark's UI and its errors.
 */
private[rust] final case class RequestHeader(file: String, line: Int, shape: ResultShape)

private[rust] object RequestHeader {
  def read(in: FrameReader): RequestHeader =
    RequestHeader(in.text(), in.int(), ResultShape.read(in))
}

/** The form in which the app wants a result. */
private[rust] sealed trait ResultShape

private[rust] object ResultShape {
  /** The result is discarded, and null is sent in its place. */
  case object Discarded extends ResultShape

  /** A primitive, a string or a byte array. */
  case object Scalar extends ResultShape

  /** The object stays in the JVM, and a handle to it is sent. */
  case object Handle extends ResultShape

  /** A Scala `Option`, a Java `Optional`, or a value that may be null. */
  final case class OptionOf(value: ResultShape) extends ResultShape

  final case class ListOf(item: ResultShape) extends ResultShape

  final case class MapOf(key: ResultShape, value: ResultShape) extends ResultShape

  def read(in: FrameReader): ResultShape = in.byte() match {
    case 0 => Discarded
    case 1 => Scalar
    case 2 => Handle
    case 3 => OptionOf(ResultShape.read(in))
    case 4 => ListOf(ResultShape.read(in))
    case 5 => MapOf(ResultShape.read(in), ResultShape.read(in))
    case tag => throw FrameReader.unknownTag("ResultShape", tag)
  }
}

/** One instruction of the backend's stack machine. The value left on the stack is the result. */
private[rust] sealed trait Instruction

private[rust] object Instruction {
  case object PushNull extends Instruction

  final case class PushBoolean(value: Boolean) extends Instruction

  final case class PushByte(value: Byte) extends Instruction

  final case class PushShort(value: Short) extends Instruction

  final case class PushInt(value: Int) extends Instruction

  final case class PushLong(value: Long) extends Instruction

  final case class PushFloat(value: Float) extends Instruction

  final case class PushDouble(value: Double) extends Instruction

  final case class PushChar(value: Char) extends Instruction

  final case class PushString(value: String) extends Instruction

  final case class PushBytes(value: Array[Byte]) extends Instruction

  /** Pushes the object that the backend holds under this handle. */
  final case class PushObject(handle: Long) extends Instruction

  /** Pops this many items, and pushes a list of them. */
  final case class MakeList(items: Int) extends Instruction

  /** Pops a key and a value for each entry, and pushes a map of them. */
  final case class MakeMap(entries: Int) extends Instruction

  /**
   * Pops the arguments and then the receiver, which is an object or the name of a class, and
   * pushes the result of using its member `name`.
   */
  final case class UseMember(
      access: MemberAccess,
      name: String,
      arguments: Int) extends Instruction

  /** Ends the request, and names the handles that the app has dropped since its last one. */
  final case class End(released: Seq[Long]) extends Instruction

  def read(in: FrameReader): Instruction = in.byte() match {
    case 0 => PushNull
    case 1 => PushBoolean(in.boolean())
    case 2 => PushByte(in.signedByte())
    case 3 => PushShort(in.short())
    case 4 => PushInt(in.int())
    case 5 => PushLong(in.long())
    case 6 => PushFloat(in.float())
    case 7 => PushDouble(in.double())
    case 8 => PushChar(in.char())
    case 9 => PushString(in.text())
    case 10 => PushBytes(in.bytes())
    case 11 => PushObject(in.long())
    case 12 => MakeList(in.int())
    case 13 => MakeMap(in.int())
    case 14 => UseMember(MemberAccess.read(in), in.text(), in.int())
    case 15 => End(in.list(in.long()))
    case tag => throw FrameReader.unknownTag("Instruction", tag)
  }
}

/** How `Instruction.UseMember` uses a member of a class. */
private[rust] sealed trait MemberAccess

private[rust] object MemberAccess {
  case object Construct extends MemberAccess

  case object Call extends MemberAccess

  case object CallStatic extends MemberAccess

  case object GetField extends MemberAccess

  case object GetStaticField extends MemberAccess

  case object SetField extends MemberAccess

  case object SetStaticField extends MemberAccess

  def read(in: FrameReader): MemberAccess = in.byte() match {
    case 0 => Construct
    case 1 => Call
    case 2 => CallStatic
    case 3 => GetField
    case 4 => GetStaticField
    case 5 => SetField
    case 6 => SetStaticField
    case tag => throw FrameReader.unknownTag("MemberAccess", tag)
  }
}

/** The start of the backend's reply to a request. */
private[rust] sealed trait ReplyHeader extends Encodable

private[rust] object ReplyHeader {
  /** The result follows in the same message, as `ReplyItem`s. */
  case object Returned extends ReplyHeader {
    override def write(out: Bytes): Unit = out.byte(0)
  }

  /**
   * @param causes
   *   The exception and its causes, from the outermost to the root.
   */
  final case class Threw(
      causes: Iterable[ExceptionInfo],
      stackTrace: String) extends ReplyHeader {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      out.list(causes)(item => item.write(out))
      out.text(stackTrace)
    }
  }
}

/** One exception in a chain of causes. Only a `SparkThrowable` has the last three fields. */
private[rust] final case class ExceptionInfo(
    className: String,
    message: String,
    errorClass: Option[String],
    sqlState: Option[String],
    parameters: Iterable[(String, String)]) extends Encodable {
  override def write(out: Bytes): Unit = {
    out.text(className)
    out.text(message)
    out.option(errorClass)(item => out.text(item))
    out.option(sqlState)(item => out.text(item))
    out.list(parameters) { case (key, item) => out.text(key); out.text(item) }
  }
}

/** One node of a result, whose tree is written in pre-order. */
private[rust] sealed trait ReplyItem extends Encodable

private[rust] object ReplyItem {
  case object NullValue extends ReplyItem {
    override def write(out: Bytes): Unit = out.byte(0)
  }

  final case class BooleanValue(value: Boolean) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(1)
      out.boolean(value)
    }
  }

  final case class ByteValue(value: Byte) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(2)
      out.signedByte(value)
    }
  }

  final case class ShortValue(value: Short) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(3)
      out.short(value)
    }
  }

  final case class IntValue(value: Int) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(4)
      out.int(value)
    }
  }

  final case class LongValue(value: Long) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(5)
      out.long(value)
    }
  }

  final case class FloatValue(value: Float) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(6)
      out.float(value)
    }
  }

  final case class DoubleValue(value: Double) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(7)
      out.double(value)
    }
  }

  final case class StringValue(value: String) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(8)
      out.text(value)
    }
  }

  final case class BytesValue(value: Array[Byte]) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(9)
      out.bytes(value)
    }
  }

  /** The backend holds the object until the app releases this handle. */
  final case class ObjectHandle(handle: Long) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(10)
      out.long(handle)
    }
  }

  /** This many items follow. */
  final case class ListStart(items: Int) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(11)
      out.int(items)
    }
  }

  /** A key and a value follow for each entry. */
  final case class MapStart(entries: Int) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(12)
      out.int(entries)
    }
  }

  /** An object that does not have the requested shape. */
  final case class WrongShape(className: String) extends ReplyItem {
    override def write(out: Bytes): Unit = {
      out.byte(13)
      out.text(className)
    }
  }
}
