package org.apache.spark.sql.rust.worker

import java.util.concurrent.TimeUnit.NANOSECONDS

import scala.collection.mutable

import org.apache.spark.{SparkEnv, TaskContext}
import org.apache.spark.sql.rust.common.{RustConf, Threads}

/**
 * The pool of this JVM's worker processes. It never holds more workers of one binary than were once
 * in use at the same time.
 */
private[rust] object WorkerPool {
  private val ReaperIntervalMillis = 100L

  /**
   * The idle workers, each with the time at which it became idle. The most recently used is last.
   */
  private val idle = mutable.ArrayBuffer.empty[(WorkerProcess, Long)]

  /** The workers in use, each with a function that says whether its work has been cancelled. */
  private val busy = mutable.Map.empty[WorkerProcess, () => Boolean]

  // A thread that is blocked on a pipe does not notice that it was cancelled, so the reaper kills
  // its worker. It also kills a dead worker, to end the processes that it left behind.
  Threads.daemon("firesteel-worker-reaper") {
    while (true) {
      Thread.sleep(ReaperIntervalMillis)
      synchronized {
        busy.foreach { case (worker, isCancelled) =>
          if (isCancelled() || !worker.isAlive) worker.kill()
        }
        killIdle { case (worker, since) =>
          nowMillis - since > worker.idleMillis || !worker.isAlive
        }
      }
    }
  }

  private def nowMillis = NANOSECONDS.toMillis(System.nanoTime())

  /** Ends the idle workers of a binary whose app has gone. */
  def retire(binary: ShippedFile): Unit = killIdle { case (worker, _) =>
    worker.binary.name == binary.name
  }

  /** Ends the idle workers of an app that has gone, though another may run the same binary. */
  def retire(app: AppEnvironment): Unit = killIdle { case (worker, _) => worker.app.contains(app) }

  private def killIdle(isDue: ((WorkerProcess, Long)) => Boolean): Unit = synchronized {
    val due = idle.filter(isDue)
    idle --= due
    due.foreach { case (worker, _) => worker.kill() }
  }

  /** Returns an idle worker of this binary and this app, or starts one. */
  def borrow(wanted: ShippedFile, isCancelled: () => Boolean): WorkerProcess = {
    val binary = wanted.onDriver.filter(_ => TaskContext.get() == null).getOrElse(wanted)
    killIdle { case (worker, _) => worker.env ne SparkEnv.get }
    val app = AppEnvironment.current
    val idleMillis = RustConf.IdleTimeout.current.get
    val kept = synchronized {
      val i = idle.lastIndexWhere { case (worker, _) =>
        worker.binary == binary && worker.app == app && worker.isAlive
      }
      if (i < 0) None else Some(idle.remove(i)._1)
    }
    val worker = kept.getOrElse(startAndGreet(new WorkerProcess(binary, app), isCancelled))
    worker.idleMillis = idleMillis
    worker.forgetOutput()
    synchronized(busy(worker) = isCancelled)
    worker
  }

  private def startAndGreet(start: => WorkerProcess, isCancelled: () => Boolean): WorkerProcess = {
    val timeoutMillis = RustConf.StartTimeout.current.get
    val worker = start
    try worker.awaitGreeting(timeoutMillis, isCancelled)
    catch {
      case error: Throwable =>
        worker.kill()
        Option(TaskContext.get()).foreach(_.killTaskIfInterrupted())
        throw error
    }
    worker
  }

  /** Takes a worker back. It is kept for reuse only if nothing failed and nothing was cancelled. */
  def release(worker: WorkerProcess, isHealthy: Boolean): Unit = synchronized {
    val wasCancelled = busy.remove(worker).exists(_())
    if (isHealthy && !worker.hasFailed && !wasCancelled) idle += worker -> nowMillis
    else worker.kill()
  }
}
