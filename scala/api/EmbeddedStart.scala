package org.apache.spark.sql.rust.api

import java.io.{ByteArrayOutputStream, OutputStream, PrintStream}
import java.util.concurrent.{CompletableFuture, ExecutionException}
import java.util.function.Consumer

import org.apache.spark.deploy.SparkSubmit
import org.apache.spark.sql.rust.common.{FrameReader, RustEnv}
import org.apache.spark.sql.rust.protocol.EmbeddedLaunch
import org.apache.spark.sql.rust.session.AppTimeZone

/**
 * Does in an embedded JVM what `spark-submit` does in a new one.
 *
 * The app loads this with a class loader of its own, and Spark loads the runner again with another.
 * So only the JDK's types pass between the two.
 */
object EmbeddedStart {

  /**
   * Starts the runner and returns its `InProcess` backend. `message` holds the arguments and the
   * environment variables for `spark-submit`.
   */
  def start(message: Array[Byte]): AnyRef = {
    val launch = EmbeddedLaunch.read(FrameReader.of(message))
    val (arguments, variables) = (launch.arguments.toArray, launch.variables.toMap)
    variables.foreach { case (name, value) => Environment.set(name, value) }
    if (variables.contains("TZ")) AppTimeZone.followChangedVariable()

    val log = new BufferedLog(System.err)
    if (RustEnv.Log.value.isEmpty) System.setErr(new PrintStream(log, true))
    // If the JVM exits while it starts, the buffered log has the reason.
    sys.addShutdownHook(log.terminal.print(log.release()))
    val submit = new Submit(arguments)
    submit.start()
    try submit.backend.get()
    catch {
      case failed: ExecutionException =>
        val causes = Iterator.iterate(failed.getCause)(_.getCause).takeWhile(_ != null).take(5)
        throw new IllegalStateException(log.release() + causes.mkString("\n"))
    } finally log.release()
  }

  /**
   * The thread that runs `spark-submit`. The runner passes its backend to the current thread's
   * `accept`.
   */
  private final class Submit(args: Array[String]) extends Thread("main") with Consumer[AnyRef] {
    val backend = new CompletableFuture[AnyRef]
    setContextClassLoader(ClassLoader.getSystemClassLoader)

    override def accept(started: AnyRef): Unit = backend.complete(started)

    // `SparkSubmit.main` would answer some faults with `System.exit`.
    override def run(): Unit =
      try {
        new SparkSubmit().doSubmit(args)
        throw new IllegalStateException("no driver ran here; use the deploy mode `client`")
      } catch { case thrown: Throwable => backend.completeExceptionally(thrown) }
  }

  /**
   * Buffers what Spark prints as it starts. A logger may keep this stream, so after `release` it
   * forwards to the terminal.
   */
  private final class BufferedLog(val terminal: PrintStream) extends OutputStream {
    private val held = new ByteArrayOutputStream
    @volatile private var target: OutputStream = held

    override def write(byte: Int): Unit = target.write(byte)
    override def write(bytes: Array[Byte], start: Int, count: Int): Unit =
      target.write(bytes, start, count)
    override def flush(): Unit = target.flush()

    def release(): String = {
      target = terminal
      try held.toString
      finally held.reset()
    }
  }
}
