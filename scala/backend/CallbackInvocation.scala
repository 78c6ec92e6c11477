package org.apache.spark.sql.rust.backend

import java.util.concurrent.{CompletableFuture, SynchronousQueue}
import java.util.concurrent.TimeUnit.MILLISECONDS

import scala.concurrent.duration._

/**
 * One invocation of a [[Callback]].
 *
 * The JVM thread that invoked it, the invoker, runs the JVM calls that the Rust closure makes. So
 * those have its job group, local properties, locks and interrupts, as they would in Scala. Calls
 * that other Rust threads make on the closure's arguments run in its [[CallbackContext]].
 */
final class CallbackInvocation private[rust] (arguments: Seq[AnyRef]) {
  import CallbackContext.abandoned
  import CallbackInvocation._

  private val context = new CallbackContext(arguments)
  private val calls = new SynchronousQueue[Runnable]

  /** Empty while the closure runs, and then its failure, if it had one. */
  @volatile private var outcome = Option.empty[Option[Throwable]]
  @volatile private var isOver = false
  @volatile private var lastThrown: Throwable = _

  /**
   * Forwards the calling thread's later calls to the invoker, and returns the closure's arguments.
   */
  def begin(): Seq[AnyRef] = {
    if (isOver) throw abandoned
    servedByThread.set(this)
    CallbackContext.ofThread.set(Some(context))
    arguments
  }

  def succeed(): Unit = outcome = Some(None)

  /**
   * Reports the closure's failure. `exceptionClass` names the JVM exception that caused it, if one
   * did.
   */
  def fail(message: String, exceptionClass: Option[String]): Unit = {
    val cause =
      Option(lastThrown).filter(thrown => exceptionClass.contains(thrown.getClass.getName))
    outcome = Some(Some(new RustCallbackException(message, cause.orNull)))
  }

  /** Hands a call to the invoker, and waits for its result. */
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
    if (isTaken) answer.join().fold(throw _, identity) else throw abandoned
  }

  /**
   * Runs the closure's calls on the invoker until the closure returns, and throws if it failed.
   *
   * Rust code can't be interrupted. So after an interrupt every call that would block fails, and
   * the closure has a grace period to return before the invoker abandons it.
   */
  private[rust] def runCalls(isClosed: () => Boolean, isCancelled: () => Boolean): Unit = {
    var deadline = Option.empty[Deadline]
    def interrupted(): Unit = {
      if (deadline.isEmpty) deadline = Some(GracePeriod.fromNow)
      context.cancel()
    }
    val outer = CallbackContext.ofThread.get
    CallbackContext.ofThread.set(Some(context))
    try {
      while (outcome.isEmpty && !isClosed() && !deadline.exists(_.isOverdue())) {
        try {
          if (isCancelled()) interrupted()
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
    // The closure may have ignored an interrupted call, so after an interrupt its success does not
    // count.
    val isAbandoned = Thread.interrupted() || deadline.isDefined || isCancelled() || outcome.isEmpty
    val failure = if (isAbandoned) Some(abandoned) else outcome.flatten
    if (failure.isEmpty) context.complete() else context.cancelAndWait()
    failure.foreach(throw _)
  }
}

private[rust] object CallbackInvocation {
  private val PollMillis = 100L
  private val GracePeriod = 5.seconds
  private val servedByThread = new ThreadLocal[CallbackInvocation]

  /**
   * Runs a call on the invoker if this thread serves a closure that has not returned. Any other
   * call runs here, in the context of the handles that it uses, `origin`, or of this thread's
   * action.
   */
  def inContext[T](origin: Option[CallbackContext])(body: => T): T = servedByThread.get match {
    case null =>
      val contexts = origin.toSeq ++ CallbackContext.ofThread.get
      CallbackContext.mostActive(contexts).fold(body)(_.run(body))
    case invocation => if (invocation.outcome.isEmpty) invocation.forward(body) else body
  }
}
