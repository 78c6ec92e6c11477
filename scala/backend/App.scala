package org.apache.spark.sql.rust.backend

import java.util.concurrent.{ConcurrentHashMap, ConcurrentLinkedDeque}
import java.util.concurrent.atomic.AtomicLong

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.common.Threads
import org.apache.spark.util.Utils

/**
 * One connected Rust process. It holds the JVM objects behind the app's handles, and the resources
 * that must be released when the app ends.
 */
final class App private[rust] (val id: Long) {
  private val handles = new ConcurrentHashMap[Long, AnyRef]
  private val contexts = new ConcurrentHashMap[Long, CallbackContext]
  private val lastHandle = new AtomicLong
  private val cleanUps = new ConcurrentLinkedDeque[() => Unit]
  private val owned = ConcurrentHashMap.newKeySet[AutoCloseable]
  private val connections = new AtomicLong
  @volatile private var isClosed = false

  val jobs = new Jobs(id)

  /** The session that the app got from its first `get_or_create`, until it stops that. */
  @volatile private[rust] var firstSession: Option[SparkSession] = None

  /** The calling thread's session, or else the first. It takes no lock: `stop` may wait for it. */
  private[rust] def activeSession: Option[SparkSession] = {
    def isRunning(session: SparkSession) = !session.sparkContext.isStopped
    firstSession.filter(isRunning).map { first =>
      SparkSession.getActiveSession.filter(isRunning).getOrElse(first)
    }
  }

  def liveHandles: Int = handles.size

  /**
   * Runs `cleanUp` when the app has ended. Clean-ups run in the reverse order of their
   * registration.
   */
  def onClose(cleanUp: => Unit): Unit = cleanUps.push(() => cleanUp)

  /** Closes `resource` when the app has ended, unless it is disowned by then. */
  def own(resource: AutoCloseable): Unit = {
    owned.add(resource)
    if (isClosed) closeOwned()
  }

  def disown(resource: AutoCloseable): Unit = owned.remove(resource)

  def owns(kind: Class[_]): Boolean = owned.stream.anyMatch(kind.isInstance(_))

  /** Closes the owned resources of one class. */
  def closeAll(kind: Class[_]): Unit = owned.forEach { resource =>
    if (kind.isInstance(resource) && owned.remove(resource)) Utils.tryLog(resource.close())
  }

  /** Callbacks go first, since the rest may wait for a thread that is in one. */
  private def closeOwned(): Unit = Seq(classOf[Callback], classOf[AutoCloseable]).foreach(closeAll)

  /**
   * Returns a new handle for `value`. `origin` is the callback context of the handles from which
   * `value` was derived.
   */
  private[rust] def hold(value: AnyRef, origin: Option[CallbackContext] = None): Long = {
    val id = lastHandle.incrementAndGet()
    handles.put(id, value)
    CallbackContext.ofThread.get.filter(_.isArgument(value)).orElse(origin).foreach {
      contexts.put(id, _)
    }
    id
  }

  private[rust] def held(id: Long): AnyRef =
    Option(handles.get(id)).getOrElse(throw new IllegalStateException(s"no object has handle $id"))

  private[rust] def contextOf(id: Long): Option[CallbackContext] = Option(contexts.get(id))

  private[rust] def release(id: Long): Unit = {
    contexts.remove(id)
    handles.remove(id) match {
      case resource: ClosedOnRelease => resource.close()
      case _ =>
    }
  }

  /** Starts a thread that works for this app, with the calling thread's local properties. */
  def spawn(name: String)(body: => Unit): Thread = Threads.daemon(name) {
    adoptThread()
    body
  }

  private[rust] def adoptThread(): Unit = App.ofThread.set(this)

  /** Runs `body` as this app on a thread that belongs to Spark, such as a stream's. */
  private[rust] def onBorrowedThread[T](body: => T): T = {
    val own = App.current
    adoptThread()
    try Jobs.restoringLabels(body)
    finally App.ofThread.set(own)
  }

  /** Runs the loop of one connection. When the last one ends, the app can start no more jobs. */
  private[rust] def serving(body: => Unit): Unit = {
    adoptThread()
    connections.incrementAndGet()
    try body
    finally if (connections.decrementAndGet() == 0) jobs.unregister()
  }

  private[rust] def close(): Unit = {
    isClosed = true
    closeOwned()
    jobs.cancelAll()
    cleanUps.forEach(cleanUp => Utils.tryLogNonFatalError(cleanUp()))
    handles.clear()
  }
}

/** An object that is closed when the app drops its handle. Closing it must not block. */
trait ClosedOnRelease extends AutoCloseable

object App {
  private val ofThread = new ThreadLocal[App]

  /** The app whose call this thread is answering, or null. */
  def current: App = ofThread.get
}
