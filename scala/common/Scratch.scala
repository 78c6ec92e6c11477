package org.apache.spark.sql.rust.common

import java.io.{File, IOException}
import java.nio.file.{Files, Path, Paths}

import scala.util.Try

import org.apache.spark.SparkEnv
import org.apache.spark.util.ShutdownHookManager

/**
 * Temporary folders for our own programs and libraries. Spark's folders won't do: every user can
 * read them, and their disk may be mounted `noexec`.
 *
 * Spark's native libraries unpack themselves into the JVM's temporary folder, which is fixed once
 * the JVM runs. `launch/host.rs` chooses that folder for the JVMs that firesteel starts.
 */
private[spark] object Scratch {
  private val jvmFolder = Paths.get(sys.props("java.io.tmpdir"))

  private lazy val base: Path = {
    def ifUsable(candidate: => Path) = Try(candidate).filter(allowsPrograms)
    ifUsable(jvmFolder)
      .orElse(ifUsable(Paths.get(sys.env.get("TMPDIR").filter(_.nonEmpty).get)))
      .orElse(ifUsable(CacheFolder("tmp")))
      .getOrElse {
        throw new IOException(
          s"programs can't be written and run in the temporary folder $jvmFolder, in TMPDIR or " +
            s"in the cache; $remedy")
      }
  }

  /** A new folder that only this user can enter. It is deleted when the JVM ends. */
  def folder(prefix: String): File = {
    val folder = filling(base.toFile)(Files.createTempDirectory(base, s"$prefix-").toFile)
    ShutdownHookManager.registerShutdownDeleteDir(folder)
    folder.getCanonicalFile
  }

  /**
   * Makes Spark create its temporary folders, such as a stream's temporary checkpoint, inside a
   * private one, since it makes them readable by all users.
   */
  def hideTemporaryFiles(): Unit = if (Paths.get(sys.props("java.io.tmpdir")) == jvmFolder) Try {
    val folder = Files.createTempDirectory(jvmFolder, "firesteel-").toFile
    ShutdownHookManager.registerShutdownDeleteDir(folder)
    sys.props("java.io.tmpdir") = folder.getAbsolutePath
  }

  /** Runs `write`, and says what to do if it finds no room in `folder`. */
  def filling[T](folder: File)(write: => T): T =
    try write
    catch {
      case error: IOException if folder.getUsableSpace < (1 << 20) =>
        throw new IOException(s"the temporary folder $base is full; make room, or $remedy", error)
    }

  /** A problem with the JVM's temporary folder, which Spark's own errors would not name. */
  def warning: Option[String] =
    if (jvmFolder.toFile.exists && jvmFolder.toFile.getUsableSpace < (16 << 20)) {
      Some(s"the temporary folder $jvmFolder is nearly full; make room, or $remedy")
    } else if (!Try(allowsPrograms(jvmFolder)).getOrElse(false)) {
      Some(
        "Spark's native libraries, such as Parquet's codecs, can't be written and loaded in the " +
          s"temporary folder $jvmFolder; $remedy")
    } else None

  /** Whether a file in `folder` can be executed. Throws if none can be created there. */
  def allowsPrograms(folder: Path): Boolean = {
    folder.toFile.mkdirs()
    val probe = Files.createTempFile(folder, ".firesteel", "").toFile
    try probe.setExecutable(true) && probe.canExecute
    finally probe.delete()
  }

  private def remedy: String = {
    val role = if (Option(SparkEnv.get).forall(_.executorId == "driver")) "driver" else "executor"
    s"name another with -Djava.io.tmpdir=FOLDER in spark.$role.extraJavaOptions"
  }
}
