package org.apache.spark.deploy.rust

import java.io.FileInputStream
import java.net.BindException
import java.util.concurrent.TimeUnit
import java.util.function.Consumer

import scala.io.StdIn
import scala.util.Try

import sun.misc.{Signal, SignalHandler}

import org.apache.spark.{SparkConf, SparkContext, SparkUserAppException}
import org.apache.spark.sql.rust.backend.{Backend, InProcess}
import org.apache.spark.sql.rust.common.{Executables, RustEnv, Scratch, Terminal, Threads}
import org.apache.spark.sql.rust.common.Terminal.fail
import org.apache.spark.sql.rust.session.{LocalAccess, PlatformContext}
import org.apache.spark.util.ShutdownHookManager

/** Implements each of the runner's modes, which [[RustRunner]] lists. */
private[rust] object Modes {
  private val PortVariable = RustEnv.BackendPort.name
  private val ShutdownMillis = 10000L

  /**
   * If this is on, Spark 4 hides the files and jars that are added to the context from SQL's tasks.
   */
  private val ArtifactIsolation = "spark.sql.artifact.isolation.enabled"

  /** The statuses with which a program ends when its libraries don't load. */
  private val LoaderFailures = Set(1, 127)

  /** Java gives 128 and the signal's number as the status of a child that a signal ended. */
  private val Signals = (1 to 31).map(number => number -> s"signal $number").toMap ++ Map(
    1 -> "SIGHUP",
    2 -> "SIGINT",
    6 -> "SIGABRT",
    9 -> "SIGKILL, perhaps for using too much memory",
    11 -> "SIGSEGV",
    15 -> "SIGTERM")

  def run(args: Array[String]): Unit = {
    try RustEnv.check()
    catch { case wrong: IllegalArgumentException => fail(wrong.getMessage) }
    Logs.configure()
    // An app that starts its own JVM has chosen its locale already.
    if (!args.headOption.exists(_.startsWith("--"))) {
      HostSetup.restartWithUtf8.foreach(command => sys.exit(await(command.inheritIO().start())))
    }
    HostSetup.prepare()
    CacheRecords.recordHistory()
    Scratch.warning.foreach(Terminal.warn)
    sys.props.getOrElseUpdate(ArtifactIsolation, "false")
    args.toList match {
      case "debug" :: Nil => debug()
      case "--self-started" :: Nil => serveParent()
      case "--embedded" :: Nil => serveEmbedded()
      case "--warm-up" :: Nil => WarmUp.run()
      case app :: arguments => serveChild(Application.find(app, arguments))
      case Nil => fail("name the app to run after the jar, or `debug` to keep a backend alive")
    }
  }

  /** Starts the app as a child process, serves it, and exits with its status. */
  private def serveChild(app: Application): Unit = {
    val platformOwnsContext = PlatformContext.detect()
    val secret = Backend.newSecret()
    val backend = new Backend(0, secret)
    val command = new ProcessBuilder(app.program.getPath :: app.arguments: _*).inheritIO()
    app.environment.foreach { case (name, value) => command.environment.put(name, value) }
    command.environment.put(PortVariable, backend.port.toString)
    command.environment.put(RustEnv.BackendSecret.name, secret)
    val process =
      try command.start()
      catch {
        case error: java.io.IOException =>
          fail(s"${error.getMessage}; the app must be a program built for this machine")
      }
    val status = await(process)
    if (!platformOwnsContext) Logs.silence()
    // A stream that is still running when its context stops prints a long stack trace.
    backend.close(ShutdownMillis)
    if (LoaderFailures(status)) Executables.missingLibraries(app.program).foreach(fail)
    Signals
      .get(status - 128)
      .foreach(how => System.err.println(s"error: the app was killed by $how"))
    // A cluster manager learns of a failure from this exception, and spark-submit exits with it.
    if (status != 0) throw SparkUserAppException(status)
    if (!platformOwnsContext) {
      SparkContext.getActive.foreach(_.stop())
      // Threads that the app left behind in the JVM must not keep spark-submit waiting.
      if (sys.props.get("spark.submit.deployMode").contains("client")) sys.exit(0)
    }
  }

  /**
   * Waits for a child process and returns its exit status. The child is terminated if this JVM ends
   * first.
   */
  private def await(process: Process): Int = {
    // Spark stops after this, so an app that handles the signal can still stop its queries.
    ShutdownHookManager.addShutdownHook { () =>
      Logs.silence()
      process.destroy()
      process.waitFor(ShutdownMillis, TimeUnit.MILLISECONDS)
    }

    // Without a terminal, SIGINT is not a Ctrl-C that also reaches the app, so it must still end
    // this JVM.
    val previousHandler = if (hasTerminal) ignoreCtrlC() else None
    val status = process.waitFor()
    previousHandler.foreach(Signal.handle(new Signal("INT"), _))
    status
  }

  /** Keeps a backend and a context alive, for apps to attach to. */
  private def debug(): Unit = {
    val wanted = RustEnv.BackendPort.value.get
    val secret = Backend.newSecret()
    val backend =
      try new Backend(wanted, secret)
      catch {
        case _: BindException =>
          fail(s"port $wanted is taken; stop what listens there, or set $PortVariable to another")
      }
    val context = SparkContext.getOrCreate(new SparkConf().setAll(LocalAccess.prepare(Map.empty)))
    val ui = context.uiWebUrl.fold("")(address => s", Spark UI at $address")
    CacheRecords.recordBackend(backend.port, secret)
    System.err.println(s"firesteel: debug backend on port ${backend.port}$ui; Ctrl-C stops it")
    Thread.currentThread.join()
  }

  /**
   * Serves the app that started this JVM. The app writes the secret to standard input, which closes
   * however the app ends.
   */
  private def serveParent(): Unit = {
    ignoreCtrlC()
    val backend = new Backend(0, Option(StdIn.readLine()).getOrElse(sys.exit(0)))
    System.err.println(s"$PortVariable=${backend.port}")
    sys.addShutdownHook(Logs.silence())
    while (System.in.read() >= 0) {}
    beginShutdown()
    sys.exit(0)
  }

  /**
   * Serves the app that embeds this JVM, on the thread that `EmbeddedStart` made. The app ends the
   * JVM with `System.exit`.
   */
  private def serveEmbedded(): Unit = {
    val backend = new InProcess
    sys.addShutdownHook {
      backend.end()
      beginShutdown()
    }
    Thread.currentThread.asInstanceOf[Consumer[AnyRef]].accept(backend)
    Thread.currentThread.join()
  }

  /**
   * Makes this JVM and its children ignore Ctrl-C, which reaches all of them, so that the app can
   * shut down cleanly. Returns the previous handler.
   */
  private def ignoreCtrlC(): Option[SignalHandler] =
    Try(Signal.handle(new Signal("INT"), SignalHandler.SIG_IGN)).toOption

  private def hasTerminal: Boolean = Try(new FileInputStream("/dev/tty").close()).isSuccess

  /** Silences the log, and halts the JVM if its shutdown takes too long. */
  private def beginShutdown(): Unit = {
    Logs.silence()
    Threads.daemon("firesteel-shutdown-timeout") {
      Thread.sleep(ShutdownMillis)
      Runtime.getRuntime.halt(1)
    }
  }
}
