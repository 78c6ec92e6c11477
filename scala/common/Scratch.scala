package org.apache.spark.sql.rust.common

import java.io.{File, IOException}
import java.nio.file.{Files, Path, Paths}

import scala.util.{Failure, Try}

import org.apache.spark.SparkEnv
import org.apache.spark.deploy.rust.{Cache, Environment, RustRunner}
import org.apache.spark.util.{ShutdownHookManager, Utils}

/**
 * Temporary folders for programs and libraries. Spark's own can be read by every user, and lie
 * where `noexec` may forbid running anything.
 */
private[spark] object Scratch {
  private val NativeFolderProperties =
    Seq("org.xerial.snappy.tempdir", "io.netty.native.workdir", "commons.crypto.lib.tempdir")

  private val usual = Paths.get(sys.props("java.io.tmpdir"))

  private lazy val base: Path = {
    def ifFit(place: => Path) = Try(place).filter(allowsPrograms)
    ifFit(usual)
      .orElse(ifFit(Paths.get(sys.env.get("TMPDIR").filter(_.nonEmpty).get)))
      .orElse(ifFit(Cache.folder("tmp")))
      .getOrElse {
        throw new IOException(
          s"programs can't be written and run in the temporary folder $usual, in TMPDIR or in " +
            s"the cache; $remedy")
      }
  }

  /** A new folder that only this user can enter, and that goes when the JVM ends. */
  def folder(prefix: String): File = {
    val folder = filling(base.toFile)(Files.createTempDirectory(base, s"$prefix-").toFile)
    ShutdownHookManager.registerShutdownDeleteDir(folder)
    folder.getCanonicalFile
  }

  /**
   * Moves the JVM's temporary folder into a private one. Spark makes its folders there readable by
   * all, such as a stream's temporary checkpoint.
   */
  def hideTemporaryFiles(): Unit = if (Paths.get(sys.props("java.io.tmpdir")) == usual) Try {
    val folder = Files.createTempDirectory(usual, "firesteel-").toFile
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

  /** Spark copies jars there as it starts, and its own error would not say which disk is full. */
  def warnIfNearlyFull(): Unit =
    if (usual.toFile.exists && usual.toFile.getUsableSpace < (16 << 20)) {
      RustRunner.warn(s"the temporary folder $usual is nearly full; make room, or $remedy")
    }

  /** Spark unpacks native libraries, such as Parquet's codecs, into the usual folder. */
  def rehouseNativeLibraries(): Unit =
    if (!Try(allowsPrograms(usual)).getOrElse(false)) Try {
      val own = folder("firesteel-native")
      NativeFolderProperties.foreach(sys.props.getOrElseUpdate(_, own.getPath))
      sys.props.getOrElseUpdate("ZstdNativePath", unpackZstd(own))
      val forRocksDb = "ROCKSDB_SHAREDLIB_DIR"
      Environment.set(forRocksDb, sys.env.getOrElse(forRocksDb, own.getPath))
    } match {
      case Failure(error) => RustRunner.warn(s"native libraries may not load: ${error.getMessage}")
      case _ =>
    }

  /** The zstd of Spark 3.5 has no property for its folder. */
  private def unpackZstd(folder: File): String = {
    val loader = Class.forName("com.github.luben.zstd.util.Native")
    val name = loader.getDeclaredMethod("resourceName")
    name.setAccessible(true)
    val library = new File(folder, "zstd")
    Utils.tryWithResource(loader.getResourceAsStream(name.invoke(null).toString)) {
      Files.copy(_, library.toPath)
    }
    library.getPath
  }

  def allowsPrograms(place: Path): Boolean = {
    place.toFile.mkdirs()
    val trial = Files.createTempFile(place, ".firesteel", "").toFile
    try trial.setExecutable(true) && trial.canExecute
    finally trial.delete()
  }

  private def remedy: String = {
    val role = if (Option(SparkEnv.get).forall(_.executorId == "driver")) "driver" else "executor"
    s"name another with -Djava.io.tmpdir=FOLDER in spark.$role.extraJavaOptions"
  }
}
