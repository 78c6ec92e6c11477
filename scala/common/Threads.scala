package org.apache.spark.sql.rust.common

/** Starts the threads that must not keep the JVM alive. */
private[spark] object Threads {
  def daemon(name: String)(body: => Unit): Thread = {
    val thread = new Thread(() => body, name)
    thread.setDaemon(true)
    thread.start()
    thread
  }
}
