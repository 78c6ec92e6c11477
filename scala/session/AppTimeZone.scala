package org.apache.spark.sql.rust.session

import java.io.File
import java.lang.management.ManagementFactory
import java.util.TimeZone

import scala.jdk.CollectionConverters._

import org.apache.spark.sql.rust.worker.AppEnvironment

/** Finds the default time zone that a JVM would have if the app had started it. */
private[spark] object AppTimeZone {
  private val originalZone = TimeZone.getDefault.getID
  private var lastSet = originalZone

  private[rust] def of(app: AppEnvironment): String =
    if (app.variables.forall(_.get("TZ") == sys.env.get("TZ"))) originalZone else askNewJvm(app)

  /**
   * Applies a `TZ` that `spark-env.sh` has set to an embedded JVM, whose native code can't see it.
   */
  def followChangedVariable(): Unit =
    setForJvm(askNewJvm(new AppEnvironment(new File("").getAbsoluteFile, Some(sys.env))))

  /** `TZ` has many forms, and only a JVM that starts with it knows how Java reads each. */
  private def askNewJvm(app: AppEnvironment): String = {
    val options = ManagementFactory.getRuntimeMXBean.getInputArguments.asScala
    if (options.exists(_.startsWith("-Duser.timezone="))) originalZone
    else {
      val jars = Seq(getClass, classOf[Option[_]]).map { member =>
        new File(member.getProtectionDomain.getCodeSource.getLocation.toURI)
      }
      val java = s"${sys.props("java.home")}/bin/java"
      val main = PrintTimeZone.getClass.getName.stripSuffix("$")
      app.outputOf(java, "-cp", jars.mkString(":"), main).trim.split('\n').last
    }
  }

  /**
   * Sets the JVM's default zone. A session's zone defaults to it, and JDBC and old file formats use
   * it directly.
   */
  def setForJvm(zone: String): Unit = if (zone != lastSet) {
    TimeZone.setDefault(TimeZone.getTimeZone(zone))
    lastSet = zone
  }
}

/** Prints the default time zone. [[AppTimeZone]] runs this in a new JVM. */
object PrintTimeZone {
  def main(args: Array[String]): Unit = System.out.println(TimeZone.getDefault.getID)
}
