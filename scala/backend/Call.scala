package org.apache.spark.sql.rust.backend

import scala.annotation.tailrec
import scala.collection.immutable.VectorBuilder
import scala.collection.mutable.ArrayBuffer

import org.apache.spark.sql.{Column, Dataset, SparkSession}
import org.apache.spark.sql.rust.common.{FrameReader, FrameWriter}
import org.apache.spark.sql.rust.protocol.Instruction._
import org.apache.spark.sql.rust.protocol.{Instruction, MemberAccess, RequestHeader}
import org.apache.spark.sql.rust.shims.Shim

/**
 * Runs one request from an app. A request is a program for a stack machine, so that a deeply nested
 * term can't overflow the JVM's stack.
 */
private[rust] object Call {
  private val Functions = "org.apache.spark.sql.functions"

  private val sessionOfRequest = new ThreadLocal[() => Option[SparkSession]]

  /** The session that this thread's request is for, which need not be the active one. */
  def currentSession: Option[SparkSession] = Option(sessionOfRequest.get).flatMap(_())

  def answer(app: App, request: FrameReader): FrameWriter =
    try {
      val header = RequestHeader.read(request)
      val (file, line) = (header.file, header.line)
      val program = readProgram(app, request)
      val action = program.reverseIterator.collectFirst { case UseMember(_, name, _) => name }
      val contexts = program.collect { case PushObject(id) => id }.flatMap(app.contextOf)
      val origin = CallbackContext.mostActive(contexts)
      CallbackInvocation.inContext(origin) {
        // A Scala thread would inherit the active session. Without one, Spark uses its default
        // settings.
        app.activeSession.foreach(SparkSession.setActiveSession)
        action.foreach(app.jobs.label(_, s"$file:$line"))
        Replies.value(app, header.shape, Arguments.plain(run(app, program, file, line)), origin)
      }
    } catch {
      // This catches errors too: the session is still usable after a stack overflow or a missing
      // class.
      case thrown: Throwable => Replies.exception(thrown)
    }

  /** Reads the instructions before `End`, and releases the handles that `End` names. */
  @tailrec private def readProgram(
      app: App,
      in: FrameReader,
      program: VectorBuilder[Instruction] = new VectorBuilder): Seq[Instruction] =
    Instruction.read(in) match {
      case End(released) =>
        released.foreach(app.release)
        program.result()
      case instruction => readProgram(app, in, program += instruction)
    }

  private def run(app: App, program: Seq[Instruction], file: String, line: Int): Any = {
    lazy val caller = new StackTraceElement("rust", "column", file, line)
    // A request starts with the frame or the session that its columns are for.
    lazy val session =
      program.iterator.collect { case PushObject(id) => app.held(id) }.collectFirst {
        case frame: Dataset[_] => frame.sparkSession
        case own: SparkSession => own
      }
    val stack = ArrayBuffer.empty[Any]
    def pop(count: Long): Vector[Any] = {
      require(count >= 0 && count <= stack.length, "a request uses more values than it has")
      val start = stack.length - count.toInt
      val values = Vector.tabulate(count.toInt)(i => stack(start + i))
      stack.remove(start, values.length)
      values
    }
    val outer = sessionOfRequest.get
    sessionOfRequest.set(() => session)
    try
      program.foreach { instruction =>
        val value = instruction match {
          case PushNull => null
          case PushBoolean(value) => Primitive(classOf[Boolean], Boolean.box(value))
          case PushByte(value) => Primitive(classOf[Byte], Byte.box(value))
          case PushShort(value) => Primitive(classOf[Short], Short.box(value))
          case PushInt(value) => Primitive(classOf[Int], Int.box(value))
          case PushLong(value) => Primitive(classOf[Long], Long.box(value))
          case PushFloat(value) => Primitive(classOf[Float], Float.box(value))
          case PushDouble(value) => Primitive(classOf[Double], Double.box(value))
          case PushChar(value) => Primitive(classOf[Char], Char.box(value))
          case PushString(value) => value
          case PushBytes(value) => value
          case PushObject(id) => app.held(id)
          case MakeList(items) => ListArgument(pop(items.toLong))
          case MakeMap(entries) =>
            MapArgument(pop(entries * 2L).grouped(2).map(e => e(0) -> e(1)).toVector)
          case UseMember(access, name, count) =>
            val args = pop(count.toLong)
            val owner = Arguments.plain(pop(1).head)
            def result = use(access, owner, name, args)
            if (owner.isInstanceOf[Column] || Functions == owner) {
              Shim.buildingColumn(caller, session)(result)
            } else result
          case End(_) => throw new IllegalStateException("a program goes on after its end")
        }
        stack += value
      }
    finally sessionOfRequest.set(outer)
    pop(1).head
  }

  private def use(access: MemberAccess, owner: AnyRef, name: String, args: Seq[Any]): Any = {
    if (owner == null) throw new NullPointerException(s"`$name` was used on null")
    def named = Members.classNamed(owner.toString)
    def assigned = {
      require(args.length == 1, "a request sets a field to other than one value")
      args.head
    }
    access match {
      case MemberAccess.Construct => Members.construct(named, args)
      case MemberAccess.Call => Members.call(owner, name, args)
      case MemberAccess.CallStatic => Members.callStatic(named, name, args)
      case MemberAccess.GetField => Members.get(owner.getClass, Some(owner), name)
      case MemberAccess.GetStaticField => Members.get(named, None, name)
      case MemberAccess.SetField => Members.set(owner.getClass, Some(owner), name, assigned)
      case MemberAccess.SetStaticField => Members.set(named, None, name, assigned)
    }
  }
}
