package org.apache.spark.sql.rust.worker

import java.util.concurrent.TimeUnit.NANOSECONDS

import scala.collection.mutable

import org.apache.spark.{SparkEnv, TaskContext}
import org.apache.spark.sql.rust.common.{RustConf, Threads}

/** This JVM's workers. It never holds more of one binary than were once in use together. */
private[rust] object WorkerPool {
  private val PatrolMillis = 100L

  /** Each with the time at which it became idle, the latest used last. */
  private val idle = mutable.ArrayBuffer.empty[(WorkerProcess, Long)]

  /** Each with a test of whether its work has been cancelled. */
  private val busy = mutable.Map.empty[WorkerProcess, () => Boolean]

  // A thread that waits on a pipe does not notice that it was cancelled, so its worker is killed.
  // So is one that has died, for the sake of the processes that it has left.
  Threads.daemon("firesteel-worker-patrol") {
    while (true) {
      Thread.sleep(PatrolMillis)
      synchronized {
        busy.foreach { case (worker, isCancelled) =>
          if (isCancelled() || !worker.isAlive) worker.kill()
        }
        endIdle { case (worker, since) => nowMillis - since > worker.idleMillis || !worker.isAlive }
      }
    }
  }

  private def nowMillis = NANOSECONDS.toMillis(System.nanoTime())

  /** Ends the idle workers of a binary whose app has gone. */
  def retire(binary: ShippedFile): Unit = endIdle { case (worker, _) =>
    worker.binary.name == binary.name
  }

  /** Ends the idle workers of an app that has gone, though another may run the same binary. */
  def retire(app: AppEnvironment): Unit = endIdle { case (worker, _) => worker.app.contains(app) }

  private def endIdle(isDue: ((WorkerProcess, Long)) => Boolean): Unit = synchronized {
    val due = idle.filter(isDue)
    idle --= due
    due.foreach { case (worker, _) => worker.kill() }
  }

  def borrow(wanted: ShippedFile, isCancelled: () => Boolean): WorkerProcess = {
    val binary = wanted.onDriver.filter(_ => TaskContext.get() == null).getOrElse(wanted)
    endIdle { case (worker, _) => worker.env ne SparkEnv.get }
    val app = AppEnvironment.current
    val idleMillis = RustConf.IdleTimeout.current.get
    val kept = synchronized {
      val i = idle.lastIndexWhere { case (worker, _) =>
        worker.binary == binary && worker.app == app && worker.isAlive
      }
      if (i < 0) None else Some(idle.remove(i)._1)
    }
    val worker = kept.getOrElse(greeted(new WorkerProcess(binary, app), isCancelled))
    worker.idleMillis = idleMillis
    worker.forgetOutput()
    synchronized(busy(worker) = isCancelled)
    worker
  }

  private def greeted(start: => WorkerProcess, isCancelled: () => Boolean): WorkerProcess = {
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

  def giveBack(worker: WorkerProcess, isSound: Boolean): Unit = synchronized {
    val wasCancelled = busy.remove(worker).exists(_())
    if (isSound && !worker.hasFailed && !wasCancelled) idle += worker -> nowMillis
    else worker.kill()
  }
}
