package org.apache.spark.sql.rust.backend

import scala.collection.mutable.ArrayBuffer

import org.apache.spark.sql.{Column, Dataset, SparkSession}
import org.apache.spark.sql.rust.common.{FrameReader, FrameWriter}
import org.apache.spark.sql.rust.shims.Shim

/** Runs one request: a program for a stack machine, so that no depth of nesting overflows ours. */
private[rust] object Call {
  private val End = 255
  private val Functions = "org.apache.spark.sql.functions"

  private sealed trait Step
  private final case class Push(value: Any) extends Step
  private final case class Handle(id: Long) extends Step
  private final case class Gather(count: Long, isMap: Boolean) extends Step
  private final case class Use(access: Int, name: String, count: Int) extends Step

  def answer(app: App, request: FrameReader): FrameWriter =
    try {
      val (file, line) = (request.text(), request.int())
      val shape = Shape.read(request)
      val steps = Iterator.continually(request.byte()).takeWhile(_ != End).map(step(_, request))
      val program = steps.toVector
      while (request.buffer.hasRemaining) app.release(request.long())
      val action = program.reverseIterator.collectFirst { case Use(_, name, _) => name }
      val contexts = program.collect { case Handle(id) => id }.flatMap(app.contextOf)
      val origin = CallbackContext.foremost(contexts)
      CallbackInvocation.inContext(origin) {
        // A thread of Scala's inherits a session. With none, Spark goes by its default settings.
        app.activeSession.foreach(SparkSession.setActiveSession)
        action.foreach(app.jobs.mark(_, s"$file:$line"))
        Replies.value(app, shape, Arguments.plain(run(app, program, file, line)), origin)
      }
    } catch {
      // Errors too: after a stack overflow or a missing class, the session is as good as before.
      case thrown: Throwable => Replies.exception(thrown)
    }

  private def step(tag: Int, in: FrameReader): Step = tag match {
    case 0 => Push(null)
    case 1 => Push(Primitive(classOf[Boolean], Boolean.box(in.byte() != 0)))
    case 2 => Push(Primitive(classOf[Byte], Byte.box(in.having(1).get())))
    case 3 => Push(Primitive(classOf[Short], Short.box(in.having(2).getShort())))
    case 4 => Push(Primitive(classOf[Int], Int.box(in.int())))
    case 5 => Push(Primitive(classOf[Long], Long.box(in.long())))
    case 6 => Push(Primitive(classOf[Float], Float.box(in.having(4).getFloat())))
    case 7 => Push(Primitive(classOf[Double], Double.box(in.having(8).getDouble())))
    case 8 => Push(in.text())
    case 9 => Push(in.bytes())
    case 10 => Handle(in.long())
    case 11 => Gather(in.int().toLong, isMap = false)
    case 12 => Gather(in.int() * 2L, isMap = true)
    case 13 => Push(Primitive(classOf[Char], Char.box(in.having(2).getChar())))
    case _ if tag >= 20 && tag <= 26 => Use(tag, in.text(), in.int())
    case _ => throw new IllegalArgumentException(s"a request has the unknown instruction $tag")
  }

  private def run(app: App, program: Seq[Step], file: String, line: Int): Any = {
    lazy val caller = new StackTraceElement("rust", "column", file, line)
    // A request starts with the frame or the session that its columns are for.
    lazy val session = program.iterator.collect { case Handle(id) => app.held(id) }.collectFirst {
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
    program.foreach { step =>
      val value = step match {
        case Push(constant) => constant
        case Handle(id) => app.held(id)
        case Gather(count, false) => ListArgument(pop(count))
        case Gather(count, true) =>
          MapArgument(pop(count).grouped(2).map(e => e(0) -> e(1)).toVector)
        case Use(access, name, count) =>
          val args = pop(count.toLong)
          val owner = Arguments.plain(pop(1).head)
          def result = use(access, owner, name, args)
          if (owner.isInstanceOf[Column] || Functions == owner) {
            Shim.buildingColumn(caller, session)(result)
          } else result
      }
      stack += value
    }
    pop(1).head
  }

  private def use(access: Int, owner: AnyRef, name: String, args: Seq[Any]): Any = {
    if (owner == null) throw new NullPointerException(s"`$name` was used on null")
    def named = Members.classNamed(owner.toString)
    require(access < 25 || args.length == 1, "a request sets a field to other than one value")
    access match {
      case 20 => Members.construct(named, args)
      case 21 => Members.call(owner, name, args)
      case 22 => Members.callStatic(named, name, args)
      case 23 => Members.get(owner.getClass, Some(owner), name)
      case 24 => Members.get(named, None, name)
      case 25 => Members.set(owner.getClass, Some(owner), name, args.head)
      case _ => Members.set(named, None, name, args.head)
    }
  }
}
