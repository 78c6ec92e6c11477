package org.apache.spark.sql.rust.worker

import java.util.concurrent.TimeUnit.SECONDS
import java.util.stream.Stream

import scala.util.Try

/**
 * Kills a worker and the processes that it started. `worker/children.rs` is the worker's side of
 * this.
 */
private[worker] object ProcessTree {

  /**
   * Kills the worker's process group, which outlives it. If the worker is alive, this also kills
   * descendants that have left the group. Java can't signal a group, so a shell does.
   */
  def kill(process: Process): Unit = {
    val descendants = if (process.isAlive) descendantsOf(process) else Nil
    Try {
      val targets = s"-${pidOf(process)}" +: descendants.map(_.toString)
      val command = Seq("/bin/sh", "-c", "kill -9 \"$@\" 2>/dev/null", "sh") ++ targets
      new ProcessBuilder(command: _*).start().waitFor(1, SECONDS)
    }
    // This also closes the streams, so it is skipped for a dead worker, whose last output may be
    // unread.
    if (process.isAlive) process.destroyForcibly()
  }

  // Spark 3.5 runs on Java 8, which has neither `pid` nor `descendants`.
  private def pidOf(process: Process): Any =
    Try(classOf[Process].getMethod("pid").invoke(process)).getOrElse {
      val field = process.getClass.getDeclaredField("pid")
      field.setAccessible(true)
      field.get(process)
    }

  private def descendantsOf(process: Process): Seq[AnyRef] = Try {
    val pid = Class.forName("java.lang.ProcessHandle").getMethod("pid")
    val handles = classOf[Process].getMethod("descendants").invoke(process)
    handles.asInstanceOf[Stream[AnyRef]].toArray.toVector.map(pid.invoke(_))
  }.getOrElse(Nil)
}
