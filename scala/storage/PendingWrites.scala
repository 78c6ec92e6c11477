package org.apache.spark.sql.rust.storage

import java.util.concurrent.{ConcurrentHashMap, CountDownLatch}
import java.util.concurrent.TimeUnit.MILLISECONDS

import scala.concurrent.duration._
import scala.util.Try

import org.apache.spark.sql.rust.backend.App
import org.apache.spark.util.ShutdownHookManager

/**
 * Delays the end of an app or of the JVM, as on SIGTERM or Ctrl-C, until its writes have committed
 * or cleaned up.
 */
private[rust] object PendingWrites {
  private val MaxWait = 30.seconds
  private val PollMillis = 100L
  private val pending = ConcurrentHashMap.newKeySet[Write]

  // This hook runs after the runner has ended the app, and before Spark stops. Spark refuses a new
  // hook during shutdown; in that case only the app's own clean-up waits.
  Try(ShutdownHookManager.addShutdownHook(ShutdownHookManager.SPARK_CONTEXT_SHUTDOWN_PRIORITY + 1) {
    () => pending.forEach(_.close())
  })

  /** Runs `body`. If the app or the JVM ends meanwhile, that waits for `body` first. */
  def runToCompletion[T](body: => T): T = runCancellable(() => ())(body)

  /**
   * Like `runToCompletion`, but whoever waits calls `cancel` repeatedly, since `body` may start
   * more jobs.
   */
  def runCancellable[T](cancel: () => Unit)(body: => T): T = {
    val (write, app) = (new Write(cancel), Option(App.current))
    pending.add(write)
    try {
      app.foreach(_.own(write))
      body
    } finally {
      write.done.countDown()
      pending.remove(write)
      app.foreach(_.disown(write))
    }
  }

  private final class Write(cancel: () => Unit) extends AutoCloseable {
    val done = new CountDownLatch(1)
    private val writer = Thread.currentThread

    /** An app that has already ended calls this on the writer's thread, which must not wait. */
    override def close(): Unit = if (Thread.currentThread ne writer) {
      val deadline = MaxWait.fromNow
      do Try(cancel()) while (!done.await(PollMillis, MILLISECONDS) && deadline.hasTimeLeft())
    }
  }
}
