package org.apache.spark.sql.rust.backend

import java.util.concurrent.{ConcurrentHashMap, ConcurrentLinkedDeque}
import java.util.concurrent.atomic.AtomicLong

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.rust.common.Threads
import org.apache.spark.util.Utils

/** One Rust process, and the JVM objects that it holds. */
final class App private[rust] (val id: Long) {
  private val handles = new ConcurrentHashMap[Long, AnyRef]
  private val contexts = new ConcurrentHashMap[Long, CallbackContext]
  private val lastHandle = new AtomicLong
  private val cleanUps = new ConcurrentLinkedDeque[() => Unit]
  private val owned = ConcurrentHashMap.newKeySet[AutoCloseable]
  private val threads = new AtomicLong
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

  /** Runs `cleanUp` when the process has ended, latest first. */
  def onClose(cleanUp: => Unit): Unit = cleanUps.push(() => cleanUp)

  /** Closes `resource` when the process has ended, unless it is disowned by then. */
  def own(resource: AutoCloseable): Unit = {
    owned.add(resource)
    if (isClosed) closeOwned()
  }

  def disown(resource: AutoCloseable): Unit = owned.remove(resource)

  def owns(kind: Class[_]): Boolean = owned.stream.anyMatch(kind.isInstance(_))

  /** Closes what it owns of one kind. */
  def closeAll(kind: Class[_]): Unit = owned.forEach { resource =>
    if (kind.isInstance(resource) && owned.remove(resource)) Utils.tryLog(resource.close())
  }

  /** Callbacks go first, since the rest may wait for a thread that is in one. */
  private def closeOwned(): Unit = Seq(classOf[Callback], classOf[AutoCloseable]).foreach(closeAll)

  /** `origin` is the context of the handles from which `value` was derived. */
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

  /** For a thread that is not the app's, while it runs the app's calls. */
  private[rust] def visiting[T](body: => T): T = {
    val own = App.current
    adoptThread()
    try Jobs.keepingMarks(body)
    finally App.ofThread.set(own)
  }

  private[rust] def serving(body: => Unit): Unit = {
    adoptThread()
    threads.incrementAndGet()
    try body
    finally if (threads.decrementAndGet() == 0) jobs.forget()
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

  /** The app whose call this thread is answering. */
  def current: App = ofThread.get
}
