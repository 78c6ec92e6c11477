package org.apache.spark.sql.rust.api

import java.io.File

import scala.collection.concurrent.TrieMap
import scala.collection.mutable

import org.apache.spark.SparkContext
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.backend.App
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.sql.rust.execution.rules.Extensions
import org.apache.spark.sql.rust.session.{
  BuilderSettings,
  LocalAccess,
  PlatformContext,
  RelativePathGuard
}
import org.apache.spark.sql.rust.storage.WriteGuards
import org.apache.spark.sql.rust.worker.AppEnvironment

/** A session, and the warnings for its app about settings that came too late to take effect. */
final case class OpenedSession(session: SparkSession, warnings: Seq[String])

/**
 * Starts, finds and ends each app's session.
 *
 * A debug backend outlives its apps. An app that finds it idle gets a new context, so that all its
 * settings apply and nothing is left of the last run. Concurrent apps share the context, each in a
 * session of its own.
 */
object Sessions {

  /** The apps that are using this JVM as a debug backend. */
  private val attached = mutable.Set.empty[App]

  /**
   * For each app that joined another's context, the settings that its new sessions set or unset.
   */
  private val joined = TrieMap.empty[App, Map[String, Option[String]]]

  /**
   * Implements the session builder's `get_or_create`.
   *
   * @param requested
   *   the builder's settings
   * @param defaults
   *   the settings that apply where nothing else gives a value
   * @param cwd
   *   the app's working folder
   * @param variables
   *   the app's environment, or null if the app started this JVM
   * @param isAttached
   *   whether this JVM is a debug backend that the app attached to
   */
  def getOrCreate(
      requested: Map[String, String],
      defaults: Map[String, String],
      cwd: String,
      variables: Map[String, String],
      isAttached: Boolean): OpenedSession =
    synchronized {
      val app = App.current
      val environment = AppEnvironment.register(app) {
        val own = new AppEnvironment(new File(cwd).getAbsoluteFile, Option(variables))
        if (isAttached) own.withSparkEnvScript else own
      }
      val settings = new BuilderSettings(requested, defaults, cwd)
      settings.prepareJvm()
      val own = active()
      if (isAttached && attached.isEmpty) SparkContext.getActive.foreach(_.stop())

      val (session, late) = SparkContext.getActive match {
        case None =>
          (
            create(settings.forNewContext(environment), isAttached || environment.hasOtherFolder),
            Nil)
        case Some(context) =>
          val isJoining = own.isEmpty && isAttached
          val late = settings.applyTo(context, environment, isJoining)
          def shared = SparkSession.builder().getOrCreate()
          if (isJoining) joined(app) = settings.forJoiningApp(environment)
          val session = own.getOrElse(if (isAttached) newSession(shared) else shared)
          settings.applyTo(session)
          (session, late)
      }
      if (!app.firstSession.exists(isRunning)) app.firstSession = Some(session)
      if (isAttached && attached.add(app)) app.onClose(detach(app))
      SparkSession.setActiveSession(session)
      OpenedSession(withOurRules(session), settings.jvmWarnings ++ late)
    }

  private def create(settings: Map[String, String], mayHaveOtherFolder: Boolean): SparkSession = {
    val builder = SparkSession.builder()
    (settings ++ LocalAccess.prepare(settings)).foreach { case (key, value) =>
      builder.config(key, value)
    }
    if (mayHaveOtherFolder) builder.withExtensions(RelativePathGuard.install(_))
    val session = builder.getOrCreate()
    LocalAccess.makeFoldersPrivate(session.sparkContext)
    session
  }

  /** The calling thread's session, or else its app's. */
  def active(): Option[SparkSession] = Option(App.current).flatMap(_.activeSession)

  def newSession(parent: SparkSession): SparkSession = {
    val session = parent.newSession()
    Option(App.current).flatMap(joined.get).foreach {
      _.foreach { case (key, value) =>
        value.fold(session.conf.unset(key))(session.conf.set(key, _))
      }
    }
    withOurRules(session)
  }

  private def withOurRules(session: SparkSession) = WriteGuards.install(Extensions.install(session))

  def stop(session: SparkSession): Unit = if (isRunning(session)) {
    // This runs outside the lock, which a callback may be waiting for.
    Queries.stopAll()
    synchronized {
      detach(App.current)
      if (attached.isEmpty && !PlatformContext.is(session.sparkContext)) session.stop()
    }
  }

  /** Like `session.conf.set`, and also refuses a misspelt key of ours. */
  def setConf(session: SparkSession, key: String, value: String): Unit = {
    RustConf.checkKey(key)
    session.conf.set(key, value)
  }

  def settings(context: SparkContext): Map[String, String] = context.getConf.getAll.toMap

  /**
   * Ends an app's use of the context. The context stays, so that its UI can be read after the app
   * has ended.
   */
  private def detach(app: App): Unit = synchronized {
    val session = app.firstSession.filter(isRunning)
    app.firstSession = None
    joined.remove(app)
    if (attached.remove(app)) {
      session.foreach(_.streams.active.foreach(_.stop()))
      if (attached.isEmpty) session.foreach(_.sparkContext.cancelAllJobs())
    }
  }

  private def isRunning(session: SparkSession): Boolean = !session.sparkContext.isStopped
}
