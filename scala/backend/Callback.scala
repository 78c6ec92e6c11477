package org.apache.spark.sql.rust.backend

import java.util.concurrent.LinkedBlockingQueue

/**
 * A Rust closure that JVM threads can call.
 *
 * The backend never connects to the app. Instead a thread of the app waits in `next` for
 * invocations, so a callback needs only ordinary calls.
 */
final class Callback extends AutoCloseable {
  val app: App = App.current
  private val invocations = new LinkedBlockingQueue[Option[CallbackInvocation]]
  @volatile private var isOpen = true

  app.own(this)

  def isClosed: Boolean = !isOpen

  /**
   * Runs the closure, and throws if it fails.
   *
   * @param isCancelled
   *   is polled, because Spark may swallow the interrupt that should cancel the call
   */
  def apply(arguments: Seq[AnyRef], isCancelled: () => Boolean = () => false): Unit = {
    val invocation = new CallbackInvocation(arguments)
    if (isOpen) invocations.put(Some(invocation))
    app.onBorrowedThread(invocation.runCalls(() => isClosed, isCancelled))
  }

  /** Waits for the next invocation. Returns `None` once the callback is closed. */
  def next(): Option[CallbackInvocation] = invocations.take()

  /** Threads that are waiting for the closure abandon it at once. */
  override def close(): Unit = {
    isOpen = false
    invocations.put(None)
    app.disown(this)
  }
}

/** A Rust closure on the driver returned an error or panicked. The app shows the message as it is. */
final class RustCallbackException(message: String, cause: Throwable)
    extends RuntimeException(message, cause)
