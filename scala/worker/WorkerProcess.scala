package org.apache.spark.sql.rust.worker

import java.io.{DataInputStream, IOException}
import java.nio.charset.StandardCharsets.UTF_8
import java.util.concurrent.TimeUnit.{NANOSECONDS, SECONDS}
import java.util.concurrent.atomic.AtomicBoolean

import scala.util.Try

import org.apache.spark.SparkEnv
import org.apache.spark.sql.rust.common.{
  Executables,
  FrameReader,
  FrameWriter,
  MasterUrl,
  RustConf,
  RustEnv,
  Threads
}
import org.apache.spark.sql.rust.protocol.{WorkerHello, WorkerLink}

/** The app's binary, started as a worker. It ends when its standard input closes. */
private[rust] final class WorkerProcess(val binary: ShippedFile, val app: Option[AppEnvironment]) {
  import WorkerProcess._

  private val process = start(binary, app)

  /**
   * The environment that it was started in. It caches broadcasts by id, and ids start again with
   * each `SparkContext`.
   */
  val env: SparkEnv = SparkEnv.get

  /** Once Rust code has failed in it, its state is unknown, and it serves no other task. */
  @volatile var hasFailed = false

  /** How long it may stay idle after its current task. */
  var idleMillis = 0L

  /** The last lines that it has printed during the current task. */
  private val output = new OutputTail
  private val isKilled = new AtomicBoolean

  private val logForwarder = Threads.daemon("firesteel-worker-log") {
    val piece = new Array[Byte](8192)
    def read() =
      try process.getErrorStream.read(piece)
      catch { case _: IOException => -1 }
    Iterator.continually(read()).takeWhile(_ >= 0).foreach { count =>
      System.err.write(piece, 0, count)
      System.err.flush()
      output.append(piece, count)
    }
  }

  private var mailbox: Mailbox = _

  /**
   * Waits for the worker's greeting, and sets up the mailbox. A worker greets before it waits for a
   * debugger or runs a UDF, so the timeout covers neither.
   */
  def awaitGreeting(timeoutMillis: Long, isCancelled: () => Boolean): Unit =
    try {
      val since = System.nanoTime()
      // A read from a pipe has no deadline, and can't be interrupted.
      while (process.getInputStream.available() < Greeting.length && isAlive) {
        if (isCancelled()) throw new InterruptedException("the call was cancelled")
        if (NANOSECONDS.toMillis(System.nanoTime() - since) > timeoutMillis) {
          throw notStarted(
            s"it did not answer within $timeoutMillis ms$lastOutput\n  check that " +
              s"${RustConf.ExecutorBinary.key}, if it is set, names a build of this app; on a " +
              s"slow machine, raise ${RustConf.StartTimeout.key}")
        }
        Thread.sleep(1)
      }
      if (!isAlive) kill()
      val in = new DataInputStream(process.getInputStream)
      val greeting = new Array[Byte](Greeting.length)
      in.readFully(greeting)
      if (!greeting.sameElements(Greeting)) throw new IOException
      val hello = WorkerHello.read(new FrameReader().receive(in))
      mailbox = new Mailbox(hello.mailbox, in, process.getOutputStream)
    } catch {
      case _: IOException =>
        val ending = describeExit()
        throw notStarted(Executables.missingLibraries(binary.local).getOrElse {
          s"$ending\n  it must be built with the firesteel version of the runner jar"
        })
    }

  def isAlive: Boolean = process.isAlive
  def send(message: FrameWriter): Unit = mailbox.send(message)
  def receive(into: FrameReader): FrameReader = mailbox.receive(into)
  def forgetOutput(): Unit = output.clear()

  /** Kills the worker and its descendants, and so is useful even after it has died. */
  def kill(): Unit = if (!isKilled.getAndSet(true)) ProcessTree.kill(process)

  /** Describes how it ended, with its last output. Call this when it has stopped answering. */
  def describeExit(): String = {
    process.waitFor(2, SECONDS)
    kill()
    val status = process.waitFor()
    logForwarder.join(1000)
    Signals.getOrElse(status - 128, s"it exited with status $status") + lastOutput
  }

  private def lastOutput: String = output.lines match {
    case Seq() => ""
    case lines => "; its last output:" + lines.map("\n    " + _).mkString
  }
}

private object WorkerProcess {
  private val Greeting = WorkerLink.Greeting.getBytes(UTF_8)
  private val Attempts = 20

  private val Signals = Map(
    4 -> "it met an instruction that this processor lacks (SIGILL)",
    6 -> "it aborted (SIGABRT)",
    9 -> "it was killed (SIGKILL), perhaps for using more than spark.executor.memoryOverhead",
    11 -> "it touched memory that it does not own (SIGSEGV)",
    15 -> "it was told to end (SIGTERM)"
  )

  private def notStarted(why: String) = new RustFunctionException(s"a worker did not start: $why")

  /**
   * Recognises ETXTBSY by its number, since its text follows the locale. Java versions format it
   * differently.
   */
  private def isBusy(error: IOException) =
    "error[=:] ?26\\b".r.findFirstIn(error.getMessage).isDefined

  private def start(
      binary: ShippedFile,
      app: Option[AppEnvironment],
      attempts: Int = Attempts): Process = {
    Executables.foreignPlatform(binary.local).foreach(why => throw notStarted(why))
    val command = new ProcessBuilder(binary.local.getAbsolutePath)
    app.foreach(_.applyTo(command))
    // A cluster manager gives these to the executor itself. A local executor is the driver's JVM.
    Option(SparkEnv.get)
      .map(_.conf)
      .filter(conf => MasterUrl.isLocal(conf.get("spark.master", "")))
      .foreach {
        _.getExecutorEnv.foreach { case (name, value) => command.environment.put(name, value) }
      }
    command.environment.remove(RustEnv.BackendSecret.name)
    command.environment.put(RustEnv.RunAsWorker.name, "1")
    // ONNX Runtime starts an uploader before its API can turn telemetry off.
    command.environment.putIfAbsent("ORT_DISABLE_TELEMETRY", "1")
    try command.start()
    catch {
      // Another thread's child process may have inherited the newly written file, until it calls
      // `exec` or for its whole life.
      case busy: IOException if isBusy(busy) && attempts > 1 =>
        if (attempts == Attempts / 2) Try(binary.replaceWithCopy()) else Thread.sleep(50)
        start(binary, app, attempts - 1)
      case error: IOException => throw notStarted(error.getMessage)
    }
  }
}
