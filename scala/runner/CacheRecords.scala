package org.apache.spark.deploy.rust

import java.io.IOException
import java.nio.charset.StandardCharsets.UTF_8
import java.nio.file.{Files, StandardCopyOption}

import org.apache.spark.sql.rust.common.{CacheFolder, RustEnv, Terminal}

/**
 * Writes the records in the user's cache by which apps find a debug backend, and `firesteel
 * history` finds past runs.
 */
private[spark] object CacheRecords {

  /** Leaves a debug backend's folder and secret where only the same user's apps can read them. */
  def recordBackend(port: Int, secret: String): Unit =
    try {
      val backends = CacheFolder("backends")
      Seq(s"$port.folder" -> sys.props("user.dir"), s"$port" -> secret).foreach {
        case (name, content) =>
          val draft = Files.createTempFile(backends, ".", "")
          draft.toFile.deleteOnExit()
          Files.write(draft, content.getBytes(UTF_8))
          val record = backends.resolve(name)
          Files.move(draft, record, StandardCopyOption.ATOMIC_MOVE).toFile.deleteOnExit()
      }
    } catch {
      case error: IOException => Terminal.fail(s"no app could find this backend: ${explain(error)}")
    }

  /**
   * If `FIRESTEEL_HISTORY` asks for it, makes Spark log its events where `firesteel history` looks
   * for them.
   */
  def recordHistory(): Unit = {
    val switch = "spark.eventLog.enabled"
    if (RustEnv.History.value.get && !sys.props.contains(switch)) {
      try {
        sys.props.getOrElseUpdate("spark.eventLog.dir", s"file:${CacheFolder("history")}")
        sys.props(switch) = "true"
      } catch {
        case error: IOException => Terminal.warn(s"this run is not recorded: ${explain(error)}")
      }
    }
  }

  private def explain(error: IOException): String =
    s"the cache takes no files ($error); set FIRESTEEL_CACHE_DIR to another folder"
}
