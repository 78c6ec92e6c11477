package org.apache.spark.sql.rust.backend

import java.util.concurrent.LinkedBlockingQueue

/**
 * A Rust closure that JVM threads can call.
 *
 * The app is never called. A thread of its own waits in `next`, so a callback needs nothing of the
 * link but ordinary calls.
 */
final class Callback extends AutoCloseable {
  val app: App = App.current
  private val invocations = new LinkedBlockingQueue[Option[CallbackInvocation]]
  @volatile private var isOpen = true

  app.own(this)

  def isClosed: Boolean = !isOpen

  /** Runs the closure, and throws what it fails with. `isUnwanted` stands for a lost interrupt. */
  def apply(arguments: Seq[AnyRef], isUnwanted: () => Boolean = () => false): Unit = {
    val invocation = new CallbackInvocation(arguments)
    if (isOpen) invocations.put(Some(invocation))
    app.visiting(invocation.host(() => isClosed, isUnwanted))
  }

  /** Waits for a thread to call the closure. Gives none once it is closed. */
  def next(): Option[CallbackInvocation] = invocations.take()

  /** Threads that are in the closure give it up at once. */
  override def close(): Unit = {
    isOpen = false
    invocations.put(None)
    app.disown(this)
  }
}

/** A Rust closure on the driver returned an error or panicked. The app shows the message as it is. */
final class RustCallbackException(message: String, cause: Throwable)
    extends RuntimeException(message, cause)
