package org.apache.spark.sql.rust.backend

import java.util.Arrays
import java.util.concurrent.locks.LockSupport

import org.apache.spark.SPARK_VERSION
import org.apache.spark.sql.rust.common.FrameReader

/** The backend of an embedded JVM. The app's own threads call it through JNI. */
private[spark] final class InProcess {
  private val app = new App(1)
  private val loader = Thread.currentThread.getContextClassLoader
  @volatile private var isEnding = false

  // Spark 3.5 reads this with the context class loader, which an attached thread lacks at first.
  val sparkVersion: String = SPARK_VERSION

  def answer(message: Array[Byte]): Array[Byte] = {
    adoptThread()
    val answer = Call.answer(app, FrameReader.of(message))
    // The process is exiting for another reason, which the error of a cancelled job must not hide.
    while (isEnding) LockSupport.park()
    Arrays.copyOfRange(answer.array, Integer.BYTES, answer.size)
  }

  /** Sets up a thread that JNI has attached, which inherits no class loader and no app. */
  def adoptThread(): Unit = if (App.current == null) {
    Thread.currentThread.setContextClassLoader(loader)
    app.adoptThread()
  }

  def held(handle: Long): AnyRef = app.held(handle)
  def hold(value: AnyRef): Long = app.hold(value)

  /**
   * Closes the callbacks. Spark's shutdown waits for its listeners, whose calls into the app would
   * now never return.
   */
  def end(): Unit = {
    isEnding = true
    app.closeAll(classOf[Callback])
  }
}
