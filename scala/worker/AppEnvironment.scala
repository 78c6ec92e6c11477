package org.apache.spark.sql.rust.worker

import java.io.{File, IOException}
import java.lang.ProcessBuilder.Redirect
import java.nio.charset.StandardCharsets.UTF_8

import scala.collection.concurrent.TrieMap
import scala.jdk.CollectionConverters._

import org.apache.commons.io.IOUtils

import org.apache.spark.{SparkContext, TaskContext}
import org.apache.spark.sql.rust.backend.{App, Jobs}
import org.apache.spark.sql.rust.common.RustEnv

/**
 * An app's working folder and environment variables, as of its first `get_or_create`. A JVM that
 * the app did not start has its own, which must not show in the app's results.
 *
 * This is not serialisable and is kept on the driver alone, so no variable reaches a cluster.
 *
 * @param variables
 *   absent if the app started this JVM, which then inherited them
 */
private[rust] final class AppEnvironment(
    val folder: File,
    val variables: Option[Map[String, String]]) {

  /**
   * Whether the app's working folder differs from the JVM's, so that they resolve relative paths
   * differently.
   */
  val hasOtherFolder: Boolean = folder != AppEnvironment.jvmFolder

  /** Whether the app shares a context whose warehouse is not the one that it would have alone. */
  @volatile var hasForeignWarehouse = false

  /** Gives `command` the folder and the variables that it would have if the app started it. */
  def applyTo(command: ProcessBuilder): ProcessBuilder = {
    variables.foreach { wanted =>
      val inherited = command.environment
      inherited.keySet.retainAll((wanted.keySet ++ AppEnvironment.Diagnostics).asJava)
      // An entry that is left alone keeps its bytes, even if they are not valid text.
      wanted.foreach { case (name, value) =>
        if (inherited.get(name) != value) inherited.put(name, value)
      }
    }
    if (hasOtherFolder) command.directory(folder) else command
  }

  /** Runs a command in this environment, and returns its standard output. */
  def outputOf(command: String*): String = {
    val process = applyTo(new ProcessBuilder(command: _*)).redirectError(Redirect.INHERIT).start()
    process.getOutputStream.close()
    val output = new String(IOUtils.toByteArray(process.getInputStream), UTF_8)
    if (process.waitFor() == 0) output
    else throw new IOException(s"${command.head} ended with status ${process.exitValue}")
  }

  /**
   * This environment, plus the variables that `spark-env.sh` would give a Spark that the app
   * started.
   */
  def withSparkEnvScript: AppEnvironment =
    sys.env.get("SPARK_CONF_DIR").map(new File(_, "spark-env.sh")).filter(_.isFile).fold(this) {
      script =>
        val printed = outputOf("bash", "-c", AppEnvironment.PrintVariables, script.getAbsolutePath)
        val entries = printed.split(0.toChar).map(_.split("=", 2)).filter(_.length == 2)
        new AppEnvironment(folder, Some(entries.map(entry => entry(0) -> entry(1)).toMap))
    }
}

private[rust] object AppEnvironment {
  private val jvmFolder = new File("").getAbsoluteFile

  /** These variables may be set on a debug backend for all of its apps, so they are inherited. */
  private val Diagnostics = Set(RustEnv.Log.name, RustEnv.WorkerDebug.name)

  private val PrintVariables = """set -a; . "$0" >&2; exec env -0"""

  private val byApp = TrieMap.empty[String, AppEnvironment]

  /**
   * Registers `environment` unless `app` has one, and returns the registered one. When the app
   * ends, so do its idle workers.
   */
  def register(app: App)(environment: => AppEnvironment): AppEnvironment =
    byApp.getOrElseUpdate(
      app.id.toString, {
        app.onClose(byApp.remove(app.id.toString).foreach(WorkerPool.retire(_)))
        environment
      })

  /**
   * The environment of the app for which this thread works. On a cluster's executor there is none.
   */
  def current: Option[AppEnvironment] = {
    val app = Option(TaskContext.get()) match {
      case Some(task) => Option(task.getLocalProperty(Jobs.Owner))
      case None =>
        Option(App.current)
          .map(_.id.toString)
          .orElse(SparkContext.getActive.map(_.getLocalProperty(Jobs.Owner)).flatMap(Option(_)))
    }
    // A thread of one of Spark's pools may carry no app, or one that has ended.
    app.flatMap(byApp.get).orElse(Some(byApp.values.toList).collect { case List(only) => only })
  }
}
