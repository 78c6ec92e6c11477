package org.apache.spark.sql.rust.storage

import java.io.IOException
import java.util.UUID

import scala.collection.mutable
import scala.util.Try

import org.apache.hadoop.fs.{FileSystem, Path}

import org.apache.spark.util.Utils

/** Replaces stored files so that a failure leaves the earlier ones in place. */
private[rust] object SafeOverwrite {

  /**
   * On these file systems a rename copies the data, so a backup would cost as much as the write
   * itself. They get no backup.
   */
  private val ObjectStores = Set("s3", "s3a", "s3n", "gs", "wasb", "wasbs", "oss")

  /**
   * Returns an unused temporary path beside `target`. Spark's readers skip a name that starts with
   * an underscore.
   */
  def temporaryPathFor(target: Path): Path =
    new Path(target.getParent, s"_draft-${UUID.randomUUID()}")

  /**
   * Lets `write` create a file or a folder at a temporary path, and then replaces `target` with it.
   */
  def viaTemporaryPath(fileSystem: FileSystem, target: Path)(write: Path => Unit): Unit = {
    val qualified = fileSystem.makeQualified(target)
    val draft = temporaryPathFor(qualified)
    Utils.tryWithSafeFinally {
      write(draft)
      replace(fileSystem, _ => Seq(qualified).filter(fileSystem.exists))(
        rename(fileSystem, draft, target))
    }(fileSystem.delete(draft, true))
  }

  /**
   * Moves the earlier output into backup folders, runs `commit`, and deletes the backups. If `commit`
   * fails, what it has added is deleted and the earlier output is moved back.
   *
   * @param output
   *   lists the output that is there now, leaving out the backup folders that it is given
   */
  def replace(fileSystem: FileSystem, output: Set[Path] => Seq[Path])(commit: => Unit): Unit =
    PendingWrites.runToCompletion {
      val earlier = output(Set.empty)
      if (ObjectStores(fileSystem.getUri.getScheme)) {
        earlier.foreach(delete(fileSystem, _))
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
          folders.foreach(fileSystem.mkdirs)
          earlier.foreach { path =>
            rename(fileSystem, path, backup(path))
            moved += path
          }
          isCommitting = true
          commit
        } catch {
          case failure: Throwable =>
            withoutInterrupt(Try {
              if (isCommitting) output(folders).foreach(delete(fileSystem, _))
              moved.foreach(path => rename(fileSystem, backup(path), path))
              folders.foreach(delete(fileSystem, _))
            }).failed.foreach { cause =>
              val message =
                s"the earlier output could not be restored from ${folders.mkString(", ")}"
              failure.addSuppressed(new IOException(message, cause))
            }
            throw failure
        }
        // The new output is complete and readers skip the backups, so an error here must not fail
        // the write.
        folders.foreach(folder => Utils.tryLogNonFatalError(delete(fileSystem, folder)))
      }
    }

  /**
   * Runs `body` with the thread's interrupt flag cleared. The clean-up after a cancelled write
   * needs this, because a pending interrupt fails any blocking call.
   */
  def withoutInterrupt[T](body: => T): T = {
    val wasInterrupted = Thread.interrupted()
    try body
    finally if (wasInterrupted) Thread.currentThread.interrupt()
  }

  /** Hadoop reports a failed rename or deletion by returning false. These two methods throw. */
  def rename(fileSystem: FileSystem, from: Path, to: Path): Unit =
    if (!fileSystem.rename(from, to)) throw new IOException(s"could not move $from to $to")

  def delete(fileSystem: FileSystem, path: Path): Unit =
    if (!fileSystem.delete(path, true) && fileSystem.exists(path)) {
      throw new IOException(s"could not delete $path")
    }
}
