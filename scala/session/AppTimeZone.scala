package org.apache.spark.sql.rust.session

import java.io.File
import java.lang.management.ManagementFactory
import java.util.TimeZone

import scala.jdk.CollectionConverters._

import org.apache.spark.sql.rust.worker.AppEnvironment

/** The default time zone that a JVM would have if the app had started it. */
private[spark] object AppTimeZone {
  private val ofJvm = TimeZone.getDefault.getID
  private var lastSet = ofJvm

  private[rust] def of(app: AppEnvironment): String =
    if (app.variables.forall(_.get("TZ") == sys.env.get("TZ"))) ofJvm else ofNewJvm(app)

  /** For an embedded JVM, whose native code can't see a `TZ` that `spark-env.sh` sets. */
  def followChangedVariable(): Unit =
    setForJvm(ofNewJvm(new AppEnvironment(new File("").getAbsoluteFile, Some(sys.env))))

  /** `TZ` has many forms, and only a JVM that starts with it knows how Java reads each. */
  private def ofNewJvm(app: AppEnvironment): String = {
    val options = ManagementFactory.getRuntimeMXBean.getInputArguments.asScala
    if (options.exists(_.startsWith("-Duser.timezone="))) ofJvm
    else {
      val jars = Seq(getClass, classOf[Option[_]]).map { member =>
        new File(member.getProtectionDomain.getCodeSource.getLocation.toURI)
      }
      val java = s"${sys.props("java.home")}/bin/java"
      val main = PrintTimeZone.getClass.getName.stripSuffix("$")
      app.outputOf(java, "-cp", jars.mkString(":"), main).trim.split('\n').last
    }
  }

  /** The session's time zone defaults to this, and JDBC and old file formats use it directly. */
  def setForJvm(zone: String): Unit = if (zone != lastSet) {
    TimeZone.setDefault(TimeZone.getTimeZone(zone))
    lastSet = zone
  }
}

/** The program that [[AppTimeZone]] runs. */
object PrintTimeZone {
  def main(args: Array[String]): Unit = System.out.println(TimeZone.getDefault.getID)
}
