package org.apache.spark.sql.rust.session

import java.io.{File, FileNotFoundException}
import java.nio.file.Files
import java.util.concurrent.ConcurrentHashMap

import scala.collection.mutable

import org.apache.spark.{SparkConf, SparkContext}
import org.apache.spark.deploy.SparkHadoopUtil
import org.apache.spark.sql.rust.common.Scratch
import org.apache.spark.util.{DependencyUtils, MutableURLClassLoader, Utils}

/** Adds jars to a JVM that is already running. */
private[rust] object JarLoader {
  private val added = ConcurrentHashMap.newKeySet[(String, String)]
  private val loaded = ConcurrentHashMap.newKeySet[String]
  private val byName = mutable.Map.empty[String, mutable.Map[File, String]]

  /**
   * Whether the platform or `spark-submit` has put a class on the class path. A class from a jar
   * that an app added does not count, since the executors of a later context lack it.
   */
  def provides(className: String): Boolean =
    Option(getClass.getClassLoader.getResource(className.replace('.', '/') + ".class"))
      .exists(found => !loaded.contains(found.getPath.split("!/")(0)))

  /** Adds a jar to the class paths of the driver and the executors. */
  def add(context: SparkContext, path: String): Unit = {
    load(path)
    // Spark warns of a jar that is added twice.
    if (added.add(context.applicationId -> path)) context.addJar(uniquelyNamed(path))
  }

  /**
   * Returns a path under which Spark can ship the jar. Spark serves a jar by its file name, and
   * only logs an error for a second jar of that name, such as the same artifact of another group.
   * So the second is copied to a longer name.
   */
  private[rust] def uniquelyNamed(path: String): String = synchronized {
    val uri = Utils.resolveURI(path)
    if (uri.getScheme != "file") path
    else {
      val file = new File(uri.getPath)
      val sameName = byName.getOrElseUpdate(file.getName, mutable.Map.empty)
      sameName.getOrElseUpdate(
        file,
        if (sameName.isEmpty) path
        else {
          val copy = new File(Scratch.folder("firesteel-jar"), s"${sameName.size}_${file.getName}")
          Files.copy(file.toPath, copy.toPath).toUri.toString
        }
      )
    }
  }

  /**
   * Adds a jar on the driver alone, to the class loader of `spark-submit --jars`, which every
   * thread sees.
   */
  private[rust] def load(path: String): Unit = {
    val uri = Utils.resolveURI(path)
    val file = new File(if (Set("file", "local")(uri.getScheme)) uri.getPath else download(path))
    if (!file.isFile) throw new FileNotFoundException(s"there is no jar at $file")
    getClass.getClassLoader match {
      case loader: MutableURLClassLoader =>
        val url = file.toURI.toURL
        if (!loader.getURLs.contains(url)) loaded.add(url.toString)
        loader.addURL(url)
      case _ =>
        throw new UnsupportedOperationException(
          s"this JVM takes no jars once it runs; give $path to spark-submit's --jars or --packages")
    }
  }

  private def download(uri: String): String = {
    val conf = new SparkConf
    val hadoop =
      SparkContext.getActive.fold(SparkHadoopUtil.get.newConfiguration(conf))(_.hadoopConfiguration)
    val folder = Scratch.folder("firesteel-jar")
    Utils.resolveURI(DependencyUtils.downloadFile(uri, folder, conf, hadoop)).getPath
  }
}
