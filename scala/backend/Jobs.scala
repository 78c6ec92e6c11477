package org.apache.spark.sql.rust.backend

import scala.collection.concurrent.TrieMap
import scala.util.Try

import org.apache.spark.SparkContext
import org.apache.spark.scheduler.{SparkListener, SparkListenerJobEnd, SparkListenerJobStart}
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.util.CallSite

/**
 * Tracks the Spark jobs of one app, labels them with the Rust line that started them, and cancels
 * them when the app ends.
 */
final class Jobs private[rust] (app: Long) extends SparkListener {
  private val running = TrieMap.empty[Int, Seq[Int]]
  @volatile private var context: SparkContext = _
  @volatile private var isOver = false

  /** Labels the jobs that the calling thread starts from now on with this app and its call site. */
  private[rust] def label(action: String, caller: String): Unit = SparkContext.getActive.foreach {
    active =>
      if (context ne active) synchronized {
        // Another app may be stopping this context, which then takes no listener and runs no job.
        if (context ne active) Try(active.listenerBus.addToStatusQueue(this))
        context = active
        Jobs.all(this) = ()
      }
      active.setCallSite(CallSite(s"$action at $caller", caller))
      active.setLocalProperty(Jobs.Owner, app.toString)
  }

  override def onJobStart(job: SparkListenerJobStart): Unit =
    if (job.properties != null && job.properties.getProperty(Jobs.Owner) == app.toString) {
      // A stream never ends, so its jobs don't count towards a call's progress.
      running(job.jobId) = if (job.properties.containsKey(Jobs.Stream)) Nil else job.stageIds
      if (isOver) cancel(job.jobId, Jobs.AppEnded)
    }

  override def onJobEnd(job: SparkListenerJobEnd): Unit = running.remove(job.jobId)

  /** The number of completed tasks and of all tasks, over the stages that are running. */
  def progress: Array[Int] = {
    val tracker = Option(context).filterNot(_.isStopped).map(_.statusTracker)
    val stages = tracker.toSeq.flatMap { status =>
      val ours = running.values.flatten.toSet
      status.getActiveStageIds().filter(ours).flatMap(status.getStageInfo(_))
    }
    Array(stages.map(_.numCompletedTasks).sum, stages.map(_.numTasks).sum)
  }

  private[rust] def cancelAll(): Unit = {
    isOver = true
    cancelRunning(Jobs.AppEnded)
  }

  private def cancelRunning(reason: String): Unit = running.keys.foreach(cancel(_, reason))

  /**
   * Stops listening. Call it when the app's last call has returned, so that no more of its jobs can
   * start.
   */
  private[rust] def unregister(): Unit = {
    Jobs.all.remove(this)
    Option(context).foreach(_.removeSparkListener(this))
  }

  private def cancel(job: Int, reason: String): Unit =
    if (!context.isStopped) context.cancelJob(job, reason)
}

private[spark] object Jobs {

  /** The local property that holds the id of the app that started a job. */
  val Owner: String = RustConf.JobOwner

  /** The local property in which Spark holds the id of the streaming query that runs a job. */
  val Stream = "sql.streaming.queryId"

  private val AppEnded = "because its app ended"
  private val all = TrieMap.empty[Jobs, Unit]

  watchResultThreads()

  /**
   * If a thread that receives a task's result dies, for example for lack of memory, Spark waits for
   * that task for ever. Nothing says whose task it was, so every job of our apps is cancelled.
   */
  private def watchResultThreads(): Unit = {
    val previous = Option(Thread.getDefaultUncaughtExceptionHandler)
    Thread.setDefaultUncaughtExceptionHandler { (thread: Thread, thrown: Throwable) =>
      val wasReceiving = thread.getName.startsWith("task-result-getter")
      if (wasReceiving) {
        val reason = s"because the driver failed to receive a task's result ($thrown); read a " +
          "large result with `to_local_iterator`, write it out, or raise `spark.driver.memory`"
        all.keys.foreach(_.cancelRunning(reason))
      }
      previous match {
        case Some(handler) => handler.uncaughtException(thread, thrown)
        // Spark has logged it already.
        case None if wasReceiving =>
        case None =>
          System.err.print(s"""Exception in thread "${thread.getName}" """)
          thrown.printStackTrace()
      }
    }
  }

  /**
   * Runs `body`, and then restores the app and the call site with which the thread labels its jobs.
   */
  private[rust] def restoringLabels[T](body: => T): T = SparkContext.getActive.fold(body) {
    context =>
      val labels = Seq(Owner, CallSite.SHORT_FORM, CallSite.LONG_FORM)
      val before = labels.map(key => key -> context.getLocalProperty(key))
      try body
      finally before.foreach { case (key, value) => context.setLocalProperty(key, value) }
  }
}
