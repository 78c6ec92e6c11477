package org.apache.spark.sql.rust.storage

import java.io.IOException
import java.util.UUID

import scala.collection.mutable
import scala.util.Try

import org.apache.hadoop.fs.{FileSystem, Path}

import org.apache.spark.util.Utils

/** Replaces stored files so that a failure leaves the earlier ones in place. */
private[rust] object SafeOverwrite {

  /** On these a rename copies the data, so a backup would cost as much as the write itself. */
  private val ObjectStores = Set("s3", "s3a", "s3n", "gs", "wasb", "wasbs", "oss")

  /** An unused path beside `target`. Spark's readers skip a name that starts with an underscore. */
  def draftFor(target: Path): Path = new Path(target.getParent, s"_draft-${UUID.randomUUID()}")

  /** Has `write` make a file or a folder beside `target`, and then moves that into its place. */
  def throughDraft(system: FileSystem, target: Path)(write: Path => Unit): Unit = {
    val qualified = system.makeQualified(target)
    val draft = draftFor(qualified)
    Utils.tryWithSafeFinally {
      write(draft)
      replace(system, _ => Seq(qualified).filter(system.exists))(rename(system, draft, target))
    }(system.delete(draft, true))
  }

  /**
   * Moves the earlier output into backup folders, runs `commit`, and deletes the backups. If `commit`
   * fails, what it has added is deleted and the earlier output is moved back.
   *
   * @param output
   *   lists the output that is there now, leaving out the backup folders that it is given
   */
  def replace(system: FileSystem, output: Set[Path] => Seq[Path])(commit: => Unit): Unit =
    PendingWrites.finishing {
      val earlier = output(Set.empty)
      if (ObjectStores(system.getUri.getScheme)) {
        earlier.foreach(delete(system, _))
        commit
      } else {
        val name = s"_replaced-${UUID.randomUUID()}"
        def folderFor(path: Path) = new Path(path.getParent, name)
        // The three-part form keeps a colon in a name from being read as a scheme.
        def backup(path: Path) =
          new Path(folderFor(path), new Path(null, null, s"./${path.getName}"))
        val folders = earlier.map(folderFor).toSet
        val moved = mutable.Buffer.empty[Path]
        var isCommitting = false
        try {
          folders.foreach(system.mkdirs)
          earlier.foreach { path =>
            rename(system, path, backup(path))
            moved += path
          }
          isCommitting = true
          commit
        } catch {
          case failure: Throwable =>
            withoutInterrupt(Try {
              if (isCommitting) output(folders).foreach(delete(system, _))
              moved.foreach(path => rename(system, backup(path), path))
              folders.foreach(delete(system, _))
            }).failed.foreach { cause =>
              val message =
                s"the earlier output could not be restored from ${folders.mkString(", ")}"
              failure.addSuppressed(new IOException(message, cause))
            }
            throw failure
        }
        // The new output is whole and readers skip these, so an error here is no failed write.
        folders.foreach(folder => Utils.tryLogNonFatalError(delete(system, folder)))
      }
    }

  /** For cleaning up after a cancelled write, whose pending interrupt would fail any blocking call. */
  def withoutInterrupt[T](body: => T): T = {
    val wasInterrupted = Thread.interrupted()
    try body
    finally if (wasInterrupted) Thread.currentThread.interrupt()
  }

  def rename(system: FileSystem, from: Path, to: Path): Unit =
    if (!system.rename(from, to)) throw new IOException(s"could not move $from to $to")

  def delete(system: FileSystem, path: Path): Unit =
    if (!system.delete(path, true) && system.exists(path)) {
      throw new IOException(s"could not delete $path")
    }
}
