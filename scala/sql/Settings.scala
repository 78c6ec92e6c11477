package org.apache.spark.sql.rust

import java.io.File

import org.apache.spark.SparkContext
import org.apache.spark.internal.config.ConfigEntry
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.worker.RustConf
import org.apache.spark.util.Utils

/**
 * A builder's settings, sorted by what can still take them: the JVM, the context or the session.
 * Each one is applied, refused or reported. No message holds a value that may be a password.
 * `defaults` apply only where neither the builder, `spark-submit` nor the session has a value.
 */
private[rust] final class Settings(
    asked: Map[String, String],
    defaults: Map[String, String],
    cwd: String) {
  import Settings._

  private val hiveFolder = asked.get(HiveFolder).map(absolute)

  private val all =
    hiveFolder.fold(Map.empty[String, String])(hiveIn) ++ (asked - PackageList).map {
      case (key, value) if Folders(key) => key -> absolute(value)
      case (key, value) if FileLists(key) => key -> items(value).map(absolute).mkString(",")
      case other => other
    }

  private def listed(key: String): Seq[String] = all.get(key).toSeq.flatMap(items)

  private def absolute(path: String): String =
    if (path.startsWith("/") || path.contains(":/") || new File(cwd) == new File(
        "").getAbsoluteFile) path
    else s"$cwd/$path"

  /** Refuses what can't work, before anything has started. */
  def prepareJvm(): Unit = {
    RustConf.check(SparkContext.getActive.fold(sys.props.toMap)(_.getConf.getAll.toMap) ++ all)
    val trial = new SQLConf
    all.foreach { case (key, value) => trial.setConfString(key, value) }
    listed(JarList).foreach(Jars.load)
    // Spark would log a missing extension and go on without it.
    listed(Extensions).filterNot(Utils.classIsLoadable).foreach { name =>
      throw new ClassNotFoundException(
        s"$name, which $Extensions names; add its jar with spark.jars or spark.jars.packages, " +
          "or with spark-submit's --jars or --packages")
    }
  }

  def tooLateForJvm: Seq[String] = all.toSeq.collect {
    case (key, value) if JvmFlags.contains(key) && !sys.props.get(key).contains(value) =>
      s"$key has no effect, since the JVM has started; give spark-submit ${JvmFlags(key)}"
  }

  /** Lists are added to those that `spark-submit` was given. */
  def forNewContext: Map[String, String] = {
    started = all
    hiveFolder.foreach { folder =>
      new File(folder).mkdirs()
      sys.props.getOrElseUpdate("derby.stream.error.file", s"$folder/derby.log")
    }
    (defaults -- sys.props.keys) ++ (all -- JvmFlags.keys).map {
      case (key, value) if Lists(key) =>
        key -> (sys.props.get(key).toSeq :+ value).flatMap(items).distinct.mkString(",")
      case other => other
    }
  }

  /** Gives a warning for each setting that a running context can't take. */
  def applyTo(context: SparkContext): Seq[String] = {
    val conf = context.getConf
    def refuse(key: String, wanted: String, flags: String) = throw new IllegalStateException(
      s"Spark is already running without $key=$wanted; set it in the first builder, or give " +
        s"spark-submit $flags")
    val installed = items(conf.get(Extensions, ""))
    listed(Extensions).filterNot(installed.contains).foreach { name =>
      refuse(Extensions, name, flagsForExtensions(installed))
    }
    if (all.get(Catalog).contains("hive") && conf.get(Catalog, "") != "hive")
      refuse(Catalog, "hive", s"--conf $Catalog=hive")

    val fresh = all.filterNot { case (key, value) =>
      started.get(key).contains(value) || conf.getOption(key).contains(value)
    }
    fresh.get(JarList).toSeq.flatMap(items).foreach(Jars.add(context, _))
    fresh.get(Files).toSeq.flatMap(items).foreach(context.addFile)
    fresh.get(Archives).toSeq.flatMap(items).foreach(context.addArchive)
    all.filter(_._1.startsWith(Hadoop)).foreach { case (key, value) =>
      context.hadoopConfiguration.set(key.stripPrefix(Hadoop), value)
    }
    // Those under `spark.jars.` have had their effect, on the search for packages.
    def isHandled(key: String) = Lists(key) || JvmFlags.contains(key) || key.startsWith(JarList)
    fresh.keys.toSeq.filter(key => isFixed(key) && !isHandled(key)).map { key =>
      s"$key has no effect, since Spark has started; set it in the first builder, or give " +
        s"spark-submit --conf $key=…"
    }
  }

  /** An extension is of little use without its packages and its catalog. */
  private def flagsForExtensions(installed: Seq[String]): String = {
    val extensions = Extensions -> (installed ++ listed(Extensions)).distinct.mkString(",")
    val catalogs = (defaults ++ all).filter(_._1.matches("spark\\.sql\\.catalog\\.[^.]+"))
    val confs = (extensions +: catalogs.toSeq).map { case (key, value) => s"--conf $key=$value" }
    (asked.get(PackageList).map("--packages " + _).toSeq ++ confs).mkString(" ")
  }

  def applyTo(session: SparkSession): Unit =
    ((defaults -- session.conf.getAll.keys) ++ all).foreach { case (key, value) =>
      if (!isFixed(key)) session.conf.set(key, value)
    }
}

private object Settings {
  private val JarList = "spark.jars"
  private val PackageList = "spark.jars.packages"
  private val Files = "spark.files"
  private val Archives = "spark.archives"
  private val Extensions = "spark.sql.extensions"
  private val Catalog = "spark.sql.catalogImplementation"
  private val Hadoop = "spark.hadoop."
  private val Warehouse = "spark.sql.warehouse.dir"
  private val HiveFolder = "spark.rust.hive.folder"

  private val FileLists = Set(JarList, Files, Archives)
  private val Lists = FileLists + Extensions
  private val Folders =
    Set(Warehouse, "spark.eventLog.dir", "spark.sql.streaming.checkpointLocation")

  private val JvmFlags = Map(
    "spark.driver.memory" -> "--driver-memory",
    "spark.driver.extraJavaOptions" -> "--driver-java-options",
    "spark.driver.defaultJavaOptions" -> "--driver-java-options",
    "spark.driver.extraClassPath" -> "--driver-class-path",
    "spark.driver.extraLibraryPath" -> "--driver-library-path",
    "spark.driver.userClassPathFirst" -> "--conf spark.driver.userClassPathFirst=…",
    "spark.submit.deployMode" -> "--deploy-mode",
    "spark.kerberos.keytab" -> "--keytab",
    "spark.kerberos.principal" -> "--principal"
  )

  /** What the running context was asked for. Spark rewrites some of it in its own settings. */
  private var started = Map.empty[String, String]

  private def hiveIn(folder: String): Map[String, String] = {
    require(
      !folder.contains(';'),
      s"Derby can't keep a metastore in $folder, which has a semicolon")
    Map(
      Warehouse -> s"$folder/warehouse",
      s"${Hadoop}javax.jdo.option.ConnectionURL" -> s"jdbc:derby:$folder/metastore;create=true")
  }

  private def items(list: String): Seq[String] = Utils.stringToSeq(list)

  private def isFixed(key: String): Boolean =
    SQLConf.isStaticConfigKey(key) ||
      ConfigEntry.findEntry(key) != null && !SQLConf.containsConfigKey(key) ||
      key.matches("spark\\.(master|app\\.name|local\\.dir|(driver|executor|executorEnv|ui)\\..*)")
}
