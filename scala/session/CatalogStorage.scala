package org.apache.spark.sql.rust.session

import java.io.File

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Path

import org.apache.spark.{SparkConf, SparkContext}
import org.apache.spark.deploy.SparkHadoopUtil
import org.apache.spark.util.Utils

/**
 * Locates the warehouse and Hive's metastore. By default Spark puts both in the JVM's working
 * folder, which may not be the app's.
 */
private[rust] object CatalogStorage {
  private val Hadoop = "spark.hadoop."
  private val ConnectionUrl = "javax.jdo.option.ConnectionURL"
  private val RelativeDerby = "(?s)(jdbc:derby:(?:;databaseName=)?)([^/;:][^;:]*)((?:;.*)?)".r

  val Warehouse = "spark.sql.warehouse.dir"
  val Metastore: String = Hadoop + ConnectionUrl

  /**
   * Returns the default locations for an app in `folder`, except those that `settings` or Hadoop's
   * files set.
   */
  def defaultsIn(folder: File, settings: Map[String, String]): Map[String, String] = {
    lazy val hadoop = SparkHadoopUtil.get.newConfiguration(new SparkConf(false).setAll(settings))
    def isNamed(key: String) = settings.contains(key) || hadoop.get(key) != null
    val warehouse = if (!isNamed(Warehouse) && !isNamed("hive.metastore.warehouse.dir")) {
      Some(Warehouse -> new Path("file", null, s"$folder/spark-warehouse").toString)
    } else None
    val usesHive = settings.get("spark.sql.catalogImplementation").contains("hive")
    val metastoreKeys = Seq(ConnectionUrl, "hive.metastore.uris", "derby.system.home")
    val metastore =
      if (usesHive && !metastoreKeys.exists(isNamed))
        Some(Metastore -> derbyUrl(s"$folder/metastore_db"))
      else None
    (warehouse ++ metastore).toMap
  }

  def derbyUrl(path: String): String = {
    require(!path.contains(';'), s"Derby can't keep a metastore in $path, which has a semicolon")
    s"jdbc:derby:$path;create=true"
  }

  /**
   * Applies `resolve` to the path in `url`, if that names an embedded Derby database by a relative
   * path.
   */
  def withDerbyPath(url: String, resolve: String => String): String = url match {
    case RelativeDerby(start, path, attributes) => start + resolve(path) + attributes
    case _ => url
  }

  /**
   * Whether `key` configures the metastore. Hive reads those settings once, when it first connects.
   */
  def isMetastoreSetting(key: String): Boolean =
    key.matches(
      "(spark\\.hadoop\\.|spark\\.)?(javax\\.jdo\\.|hive\\.metastore\\.(uris|warehouse)).*")

  /** Whether the context has this setting already, perhaps in another spelling or from a file. */
  def isInEffect(key: String, value: String, context: SparkContext): Boolean = {
    val hadoop = context.hadoopConfiguration
    if (key == Warehouse) {
      val running = context.getConf.get(Warehouse, Utils.resolveURI("spark-warehouse").toString)
      qualified(value, hadoop) == qualified(running, hadoop)
    } else
      isMetastoreSetting(key) && hadoop.get(key.replaceFirst("^spark\\.(hadoop\\.)?", "")) == value
  }

  /** Refuses to let an app with these `defaults` share a context that uses another metastore. */
  def requireSameMetastore(defaults: Map[String, String], context: SparkContext): Unit = {
    val jvmDefault = derbyUrl(new File("metastore_db").getAbsolutePath)
    val running = context.hadoopConfiguration.get(ConnectionUrl, jvmDefault)
    if (defaults.get(Metastore).exists(_ != running)) throw inUse("metastore")
  }

  def inUse(what: String): Exception = new IllegalStateException(
    s"the debug backend is using the $what of another app, which is still running; wait for that " +
      "app to end, or set FIRESTEEL_BACKEND_PORT=0 to have a local Spark started")

  private def qualified(path: String, hadoop: Configuration): Path =
    new Path(path).getFileSystem(hadoop).makeQualified(new Path(path))
}
