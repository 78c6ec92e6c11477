package org.apache.spark.sql.rust.backend

import java.util.concurrent.{CompletableFuture, SynchronousQueue}
import java.util.concurrent.TimeUnit.MILLISECONDS

import scala.concurrent.duration._

/**
 * One run of a callback. The JVM thread that called it, the host, runs the calls that the closure
 * makes. So they have its job group, local properties, locks and interrupts, as in Scala. Calls
 * that other threads make on the closure's arguments run in its [[CallbackContext]].
 */
final class CallbackInvocation private[rust] (arguments: Seq[AnyRef]) {
  import CallbackContext.givenUp
  import CallbackInvocation._

  private val context = new CallbackContext(arguments)
  private val calls = new SynchronousQueue[Runnable]
  @volatile private var outcome = Option.empty[Option[Throwable]]
  @volatile private var isOver = false
  @volatile private var lastThrown: Throwable = _

  /** From now on, the calling thread's calls go to the host. Gives the closure's arguments. */
  def begin(): Seq[AnyRef] = {
    if (isOver) throw givenUp
    ofGuest.set(this)
    CallbackContext.ofThread.set(Some(context))
    arguments
  }

  def succeed(): Unit = outcome = Some(None)

  /** `exceptionClass` is that of the JVM's exception behind the failure, if there is one. */
  def fail(message: String, exceptionClass: Option[String]): Unit = {
    val cause =
      Option(lastThrown).filter(thrown => exceptionClass.contains(thrown.getClass.getName))
    outcome = Some(Some(new RustCallbackException(message, cause.orNull)))
  }

  private def forward[T](body: => T): T = {
    val answer = new CompletableFuture[Either[Throwable, T]]
    val call: Runnable = () =>
      try {
        val result = body
        context.refresh()
        answer.complete(Right(result))
      } catch {
        case thrown: Throwable =>
          lastThrown = thrown
          answer.complete(Left(thrown))
      }
    var isTaken = false
    while (!isTaken && !isOver) isTaken = calls.offer(call, PollMillis, MILLISECONDS)
    if (isTaken) answer.join().fold(throw _, identity) else throw givenUp
  }

  /**
   * Rust code can't be interrupted. So after an interrupt every call that would block fails, and the
   * closure has a little time to return before the host goes on without it.
   */
  private[rust] def host(isClosed: () => Boolean, isUnwanted: () => Boolean): Unit = {
    var deadline = Option.empty[Deadline]
    def interrupted(): Unit = {
      if (deadline.isEmpty) deadline = Some(Grace.fromNow)
      context.cancel()
    }
    val outer = CallbackContext.ofThread.get
    CallbackContext.ofThread.set(Some(context))
    try {
      while (outcome.isEmpty && !isClosed() && !deadline.exists(_.isOverdue())) {
        try {
          if (isUnwanted()) interrupted()
          Option(calls.poll(PollMillis, MILLISECONDS)).foreach { call =>
            if (deadline.isDefined) Thread.currentThread.interrupt()
            call.run()
          }
        } catch { case _: InterruptedException => interrupted() }
      }
    } finally {
      isOver = true
      CallbackContext.ofThread.set(outer)
    }
    // The closure may have passed over a call that was cut short, so its success counts for nothing.
    val isGivenUp = Thread.interrupted() || deadline.isDefined || isUnwanted() || outcome.isEmpty
    val failure = if (isGivenUp) Some(givenUp) else outcome.flatten
    if (failure.isEmpty) context.complete() else context.cancelAndWait()
    failure.foreach(throw _)
  }
}

private[rust] object CallbackInvocation {
  private val PollMillis = 100L
  private val Grace = 5.seconds
  private val ofGuest = new ThreadLocal[CallbackInvocation]

  /**
   * Runs a call on the host if this thread serves a closure that has yet to return. Any other call
   * runs here, in the context of the handles that it uses, `origin`, or of this thread's action.
   */
  def inContext[T](origin: Option[CallbackContext])(body: => T): T = ofGuest.get match {
    case null =>
      val contexts = origin.toSeq ++ CallbackContext.ofThread.get
      CallbackContext.foremost(contexts).fold(body)(_.run(body))
    case invocation => if (invocation.outcome.isEmpty) invocation.forward(body) else body
  }
}
