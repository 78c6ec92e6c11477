package org.apache.spark.sql.rust.worker

import java.io.File
import java.lang.ref.{ReferenceQueue, WeakReference}
import java.nio.file.{Files, Paths, StandardCopyOption}
import java.nio.file.attribute.BasicFileAttributes
import java.security.{DigestInputStream, MessageDigest}

import scala.collection.mutable

import org.apache.spark.{SparkContext, SparkEnv}
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.rust.backend.App
import org.apache.spark.sql.rust.common.{Scratch, Threads}
import org.apache.spark.util.Utils

/**
 * The driver's immutable copy of a file that workers need, which survives if the original is
 * rebuilt or deleted. There is one for each content, and it is named by its hash.
 *
 * The file is deleted when this object has been garbage collected, as Spark does with broadcasts
 * and shuffles. So whatever can still run a function keeps its files: a plan, a view, a stream.
 */
final class Snapshot private (val file: File) {
  private var published: Option[(SparkContext, Broadcast[String])] = None

  def ship(): ShippedFile = ShippedFile(file.getName, file.length)(this)

  /**
   * The address at which the driver serves the file. It is a broadcast so that Spark's cleaner
   * tells each executor when the file is no longer needed. A local executor reads the file itself.
   */
  private[worker] def address: Option[Broadcast[String]] = synchronized {
    SparkContext.getActive.filterNot(_.isLocal).map { context =>
      if (!published.exists(_._1 eq context)) {
        published = Some(context -> context.broadcast(context.env.rpcEnv.fileServer.addFile(file)))
      }
      published.get._2
    }
  }
}

object Snapshot {

  /** The JVM does not collect garbage for lack of disk, so we ask it to after about this much. */
  private val CollectAfterBytes = 128L << 20

  /** A file counts as at least this, so that small ones don't pile up either. */
  private val MinCountedBytes = 16L << 20

  private final class Entry(snapshot: Snapshot) extends WeakReference(snapshot, collected) {
    val file: File = snapshot.file
    val countedBytes: Long = file.length.max(MinCountedBytes)
  }

  private val collected = new ReferenceQueue[Snapshot]
  private val byName = mutable.Map.empty[String, Entry]

  /**
   * The snapshot's name for each original that has been copied. It has its own lock, which is held
   * during a copy.
   */
  private val byIdentity = mutable.Map.empty[Any, String]
  private val keptForApps = mutable.Set.empty[(Snapshot, App)]
  private var bytesAfterCollection = 0L

  lazy val folder: File = {
    val made = Scratch.folder("firesteel")
    Threads.daemon("firesteel-file-cleaner") {
      while (true) delete(collected.remove().asInstanceOf[Entry])
    }
    made
  }

  def ofPath(path: String): Snapshot = byIdentity.synchronized {
    val original = Paths.get(path)
    val attributes = Files.readAttributes(original, classOf[BasicFileAttributes])
    val identity = (attributes.fileKey, attributes.size, attributes.lastModifiedTime)
    byIdentity.get(identity).flatMap(named).getOrElse {
      val (draft, digest) = (newDraft(), newDigest())
      try {
        Utils.tryWithResource(new DigestInputStream(Files.newInputStream(original), digest)) { in =>
          Scratch.filling(folder)(Files.copy(in, draft.toPath, StandardCopyOption.REPLACE_EXISTING))
        }
        val snapshot = adopt(draft, digest)
        byIdentity --= byIdentity.filter { case (_, name) => named(name).isEmpty }.keys
        byIdentity(identity) = snapshot.file.getName
        snapshot
      } finally draft.delete()
    }
  }

  /** Like `ofPath`, and keeps the copy for as long as the calling app runs. */
  def ofPathForApp(path: String): Snapshot = {
    val (snapshot, app) = (ofPath(path), App.current)
    if (synchronized(keptForApps.add(snapshot -> app))) app.onClose(release(snapshot, app))
    snapshot
  }

  /** A debug backend outlives many builds of an app, so a build's workers end with its last app. */
  private def release(snapshot: Snapshot, app: App): Unit = {
    val isUnused = synchronized {
      keptForApps -= snapshot -> app
      !keptForApps.exists(_._1 eq snapshot)
    }
    if (isUnused) WorkerPool.retire(snapshot.ship())
  }

  private[worker] def named(name: String): Option[Snapshot] =
    synchronized(byName.get(name).flatMap(entry => Option(entry.get)))

  private[rust] def newDraft(): File = File.createTempFile("draft", "", folder)
  private[rust] def newDigest(): MessageDigest = MessageDigest.getInstance("SHA-256")

  /**
   * Returns the snapshot for a temporary file's content. If there is none yet, the file becomes it.
   */
  private[rust] def adopt(draft: File, digest: MessageDigest): Snapshot = synchronized {
    val name = "firesteel-" + digest.digest().take(16).map(byte => f"$byte%02x").mkString
    named(name).getOrElse {
      if (bytesOfCollectable >= CollectAfterBytes + 2 * bytesAfterCollection) {
        System.gc()
        bytesAfterCollection = bytesOfCollectable
      }
      draft.setExecutable(true)
      val file = new File(folder, name)
      Files.move(draft.toPath, file.toPath, StandardCopyOption.ATOMIC_MOVE)
      val snapshot = new Snapshot(file)
      byName(name) = new Entry(snapshot)
      snapshot
    }
  }

  private def bytesOfCollectable: Long = {
    val kept = keptForApps.map(_._1.file)
    byName.values.filter(entry => entry.get != null && !kept(entry.file)).map(_.countedBytes).sum
  }

  /** Does nothing if the same content has been shipped again since. */
  private def delete(entry: Entry): Unit = synchronized {
    val name = entry.file.getName
    if (byName.get(name).contains(entry)) {
      byName -= name
      Utils.tryLog(Option(SparkEnv.get).foreach(_.rpcEnv.fileServer.removeFile(name)))
      entry.file.delete()
    }
  }
}
