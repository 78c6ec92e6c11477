package org.apache.spark.deploy.rust

import java.io.File

import org.apache.hadoop.security.UserGroupInformation

import org.apache.spark.SparkContext
import org.apache.spark.sql.rust.common.Threads

/**
 * Makes up for what cron and containers often lack: a UTF-8 locale and a user name.
 * `launch/host.rs` does the same, before the start, for a JVM that the app starts.
 */
private[rust] object HostSetup {
  private val ParentProperty = "firesteel.parent.jvm"

  /** Holds Java options as the builder gave them. See `launch/java_options.rs`. */
  private val GivenOptions = "firesteel.driver.extraJavaOptions"

  /**
   * A script that runs this JVM's command line again with a UTF-8 locale. The shell copies the
   * arguments as bytes, which Java could not do in the present locale.
   */
  private val RestartScript =
    s"""while IFS= read -r -d '' word; do words+=("$$word"); done </proc/$$PPID/cmdline
       |export LC_ALL=C.UTF-8
       |exec "$$words" -D$ParentProperty=$$PPID "$${words[@]:1}"""".stripMargin

  /**
   * Returns a command that restarts this JVM, if it has no locale. Java then can't name a local
   * file that is not ASCII, and Hadoop leaves such files out of listings. A running JVM can't
   * change its locale.
   */
  def restartWithUtf8: Option[ProcessBuilder] = {
    val isNeeded = sys.props.get("sun.jnu.encoding").contains("ANSI_X3.4-1968") &&
      sys.props.get("spark.master").forall(_.startsWith("local"))
    // A JVM that a platform has started for more than this app must not run twice.
    val isPossible = SparkContext.getActive.isEmpty && !sys.props.contains(ParentProperty) &&
      sys.props.get("sun.java.command").exists(_.startsWith("org.apache.spark.deploy.SparkSubmit "))
    if (isNeeded && isPossible) Some(new ProcessBuilder("bash", "-c", RestartScript)) else None
  }

  def prepare(): Unit = {
    sys.props.get(ParentProperty).foreach(exitWithParent)
    sys.props.remove(GivenOptions).foreach(sys.props("spark.driver.extraJavaOptions") = _)
    // Hadoop's own login fails for a user id that has no name.
    sys.props.get("firesteel.unnamed.user").foreach { name =>
      val user = sys.env.getOrElse("HADOOP_USER_NAME", name)
      UserGroupInformation.setLoginUser(UserGroupInformation.createRemoteUser(user))
    }
  }

  /** Makes a restarted JVM exit when the one that started it has gone. */
  private def exitWithParent(parent: String): Unit = Threads.daemon("firesteel-parent") {
    while (new File(s"/proc/$parent/exe").exists) Thread.sleep(500)
    sys.exit(1)
  }
}
