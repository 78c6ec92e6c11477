package org.apache.spark.sql.rust.api

/** Sets environment variables for an embedded JVM, which has no `spark-submit` script to do so. */
private[spark] object Environment {

  /** Changes the JVM's copy of the environment. The process's own is not safe to change. */
  def set(name: String, value: String): Unit = {
    val inner = System.getenv.getClass.getDeclaredField("m")
    inner.setAccessible(true)
    inner.get(System.getenv).asInstanceOf[java.util.Map[String, String]].put(name, value)
  }
}
