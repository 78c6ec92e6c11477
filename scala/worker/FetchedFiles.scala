package org.apache.spark.sql.rust.worker

import java.io.{File, IOException}
import java.nio.channels.Channels
import java.nio.file.{Files, Paths, StandardCopyOption}
import java.util.concurrent.locks.ReentrantLock

import scala.collection.concurrent.TrieMap
import scala.collection.mutable
import scala.util.Try

import org.apache.spark.{SparkEnv, SparkFiles}
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.rust.common.{Scratch, Threads}
import org.apache.spark.util.{ShutdownHookManager, Utils}

/**
 * An executor's copies of the driver's `Snapshot`s. A file is fetched when a task first needs it,
 * and deleted when Spark's cleaner has removed the broadcast of its address. `SparkContext.addFile`
 * would send every file to every executor, and keep it until the app ends.
 */
private[worker] object FetchedFiles {
  private val SweepMillis = 1000L

  private final class Entry(val file: File) {
    val lock = new ReentrantLock

    /**
     * The ids of the broadcasts of its address. A file that was dropped and shipped again has a new
     * one.
     */
    val addresses = mutable.Set.empty[Long]
  }

  private val entries = TrieMap.empty[String, Entry]

  /**
   * The copies go into the executor's own folder, which a cluster manager cleans up, unless that is
   * `noexec`.
   */
  private lazy val folder: File = Try {
    val root = Paths.get(SparkFiles.getRootDirectory())
    val own = Files.createTempDirectory(root, "firesteel-").toFile.getCanonicalFile
    ShutdownHookManager.registerShutdownDeleteDir(own)
    own
  }.filter(own => Scratch.allowsPrograms(own.toPath)).getOrElse(Scratch.folder("firesteel"))

  Threads.daemon("firesteel-file-cleaner") {
    while (true) {
      Thread.sleep(SweepMillis)
      Try(entries.values.foreach(deleteIfUnused))
    }
  }

  @scala.annotation.tailrec
  def get(shipped: ShippedFile, address: Broadcast[String]): File = {
    val entry = entries.getOrElseUpdate(shipped.name, new Entry(new File(folder, shipped.name)))
    entry.lock.lockInterruptibly()
    // The cleaner may have removed the entry while this thread waited.
    val isCurrent = entries.get(shipped.name).contains(entry)
    try {
      if (isCurrent && !entry.addresses(address.id)) {
        val uri = address.value
        if (!entry.file.isFile) fetch(uri, shipped.size, entry.file)
        entry.addresses += address.id
      }
    } finally entry.lock.unlock()
    if (isCurrent) entry.file else get(shipped, address)
  }

  private def fetch(uri: String, size: Long, target: File): Unit = {
    val draft = new File(target.getPath + ".draft")
    try {
      val received = Utils.tryWithResource(SparkEnv.get.rpcEnv.openChannel(uri)) { channel =>
        Files.copy(Channels.newInputStream(channel), draft.toPath)
      }
      if (received != size) throw new IOException(s"only $received of $size bytes came from $uri")
      draft.setExecutable(true)
      Files.move(draft.toPath, target.toPath, StandardCopyOption.ATOMIC_MOVE)
    } finally draft.delete()
  }

  private def deleteIfUnused(entry: Entry): Unit = if (entry.lock.tryLock()) {
    try {
      entry.addresses --= entry.addresses.filterNot(Broadcasts.isCached)
      if (entry.addresses.isEmpty) {
        entry.file.delete()
        entries -= entry.file.getName
      }
    } finally entry.lock.unlock()
  }
}
