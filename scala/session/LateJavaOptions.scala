package org.apache.spark.sql.rust.session

import java.util.TimeZone

import org.apache.spark.sql.rust.backend.App
import org.apache.spark.util.Utils

/**
 * Java options that a session builder gave after the JVM had started. A system property may affect
 * results, so each is either applied or refused. The other options only tune the JVM, and get a
 * warning.
 */
private[rust] final class LateJavaOptions(texts: Seq[String]) {
  import LateJavaOptions._

  private val words = texts.flatMap(Utils.splitCommandString)

  private val properties = words.collect { case Property(name, value) => name -> value }.toMap

  val zone: Option[String] = properties.get(Zone).map(TimeZone.getTimeZone(_).getID)

  def hasJvmFlags: Boolean = words.exists(!_.startsWith("-D"))

  private def missing: Map[String, String] = (properties - Zone).filterNot { case (name, value) =>
    sys.props.get(name).contains(value)
  }

  /**
   * Sets the properties, before a context starts. They are restored when the app ends, for a debug
   * backend's next app.
   */
  def setProperties(): Unit = {
    missing.keys.find(_.matches(ReadAtStart)).foreach(refuse(_, "the JVM has started"))
    missing.foreach { case (name, value) =>
      val before = sys.props.put(name, value)
      App.current.onClose(before.fold(sys.props.remove(name))(sys.props.put(name, _)))
    }
  }

  /** Refuses any property that is not set already, since the running context may have read it. */
  def requireInEffect(exceptZone: Boolean): Unit = {
    val otherZone = zone.filter(_ != TimeZone.getDefault.getID && !exceptZone).map(_ => Zone)
    (missing.keys ++ otherZone).foreach(refuse(_, "Spark has started"))
  }
}

private object LateJavaOptions {
  private val Zone = "user.timezone"
  private val Property = "(?s)-D([^=]+)=?(.*)".r

  /** The properties that Java reads once, as it starts. */
  private val ReadAtStart = "(user|file|line|java|jdk|sun)\\..*"

  private def refuse(property: String, reason: String): Nothing = throw new IllegalStateException(
    s"-D$property in the driver's Java options can't take effect, since $reason; give it to " +
      "spark-submit or `firesteel debug` in --driver-java-options")
}
