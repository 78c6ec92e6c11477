package org.apache.spark.sql.rust.worker

import java.io.{File, FileNotFoundException, ObjectOutputStream}
import java.nio.file.{Files, StandardCopyOption}

import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.util.Utils

/**
 * A serialisable reference to a file that executors can fetch: the app's binary, a model or a
 * library. Its name is its hash.
 *
 * @param onDriver
 *   the driver's own build of the binary, if the executors run another
 * @param snapshot
 *   keeps the file from being deleted, and is null in a copy that was deserialised
 */
final case class ShippedFile(name: String, size: Long, onDriver: Option[ShippedFile] = None)(
    @transient private val snapshot: Snapshot) {

  private var address: Option[Broadcast[String]] = None

  /**
   * An app may stop its context and start another, so the address is looked up as each task is
   * serialised.
   */
  private def writeObject(out: ObjectOutputStream): Unit = {
    if (snapshot != null) address = snapshot.address
    out.defaultWriteObject()
  }

  /** The file on this machine. An executor fetches it on first use. */
  def local: File =
    Snapshot.named(name).map(_.file).orElse(address.map(FetchedFiles.get(this, _))).getOrElse {
      throw new FileNotFoundException(s"the driver no longer has $name, since its query has ended")
    }

  /**
   * Replaces the file with a copy, since Linux won't execute a file that is open for writing. A
   * child of an embedded app inherits what the JVM has open, so another process must write the
   * copy.
   */
  def replaceWithCopy(): Unit = ShippedFile.synchronized {
    val fresh = new File(local.getPath + ".fresh")
    try {
      Utils.executeAndGetOutput(Seq("cp", "-p", local.getAbsolutePath, fresh.getAbsolutePath))
      Files.move(fresh.toPath, local.toPath, StandardCopyOption.ATOMIC_MOVE)
    } finally fresh.delete()
  }
}

object ShippedFile {

  /** The binary that executors are to run, for the app whose own binary is at `path`. */
  def ofApp(path: String, conf: SQLConf): ShippedFile = {
    val own = Snapshot.ofPathForApp(path).ship()
    RustConf.ExecutorBinary.in(conf).fold(own) { file =>
      val other = Snapshot.ofPathForApp(file.getPath)
      // Without its snapshot, the driver's build is not offered to executors.
      other.ship().copy(onDriver = Some(own.copy()(null)))(other)
    }
  }
}
