package org.apache.spark.sql.rust.worker

import java.io.{ByteArrayInputStream, File, FileNotFoundException, InputStream}
import java.nio.file.{Files, Paths, StandardCopyOption}
import java.nio.file.attribute.BasicFileAttributes
import java.security.{DigestInputStream, MessageDigest}

import scala.collection.concurrent.TrieMap
import scala.collection.mutable

import org.apache.spark.{SparkContext, SparkFiles}
import org.apache.spark.util.Utils

/** A file that executors can read: the app's binary, a model or a library. Its name is its hash. */
final case class ShippedFile(name: String) {

  /** Where it is on this machine. */
  def local: File = ShippedFile.snapshots.getOrElse(
    name, {
      // Spark 4 may keep the files of a session in a folder of their own.
      val places = Seq(new File(SparkFiles.get(name)), new File(SparkFiles.getRootDirectory(), name))
      places.find(_.isFile).getOrElse {
        throw new FileNotFoundException(s"Spark did not bring ${places.head} to this executor")
      }
    })
}

object ShippedFile {

  /** The driver's copies, which stay as they are if the original is rebuilt or deleted. */
  private val snapshots = TrieMap.empty[String, File]
  private val byIdentity = mutable.Map.empty[Any, ShippedFile]
  private val added = new mutable.WeakHashMap[SparkContext, mutable.Set[ShippedFile]]
  private lazy val folder = Utils.createTempDir(namePrefix = "firesteel")

  def ofPath(path: String): ShippedFile = synchronized {
    val file = Paths.get(path)
    val facts = Files.readAttributes(file, classOf[BasicFileAttributes])
    val identity = (facts.fileKey, facts.size, facts.lastModifiedTime)
    distribute(byIdentity.getOrElseUpdate(identity, snapshot(Files.newInputStream(file))))
  }

  def ofBytes(bytes: Array[Byte]): ShippedFile = synchronized {
    distribute(snapshot(new ByteArrayInputStream(bytes)))
  }

  private def snapshot(content: InputStream): ShippedFile = {
    val draft = new File(folder, "draft")
    val digest = MessageDigest.getInstance("SHA-256")
    Utils.tryWithResource(new DigestInputStream(content, digest)) {
      Files.copy(_, draft.toPath, StandardCopyOption.REPLACE_EXISTING)
    }
    val name = "firesteel-" + digest.digest().take(16).map(byte => f"$byte%02x").mkString
    snapshots.getOrElseUpdate(
      name, {
        draft.setExecutable(true)
        Files.move(draft.toPath, new File(folder, name).toPath).toFile
      })
    draft.delete()
    ShippedFile(name)
  }

  /** A local executor is this JVM, and reads the driver's copy. */
  private def distribute(file: ShippedFile): ShippedFile = {
    SparkContext.getActive.filterNot(_.isLocal).foreach { context =>
      val known = added.getOrElseUpdate(context, mutable.Set.empty)
      if (!known(file)) context.addFile(file.local.toURI.toString)
      known += file
    }
    file
  }
}
