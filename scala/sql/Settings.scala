package org.apache.spark.sql.rust

import java.io.File

import org.apache.spark.SparkContext
import org.apache.spark.internal.config.ConfigEntry
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.RustConf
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
      case (Storage.Metastore, url) => Storage.Metastore -> Storage.withDerbyPath(url, absolute)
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
    Seq("spark.remote" -> ".+", "spark.api.mode" -> "(?i)connect").foreach { case (key, refused) =>
      if (all.get(key).orElse(sys.props.get(key)).exists(_.matches(refused))) {
        throw new UnsupportedOperationException(
          s"$key asks for Spark Connect, which an app can't use yet; unset it and SPARK_REMOTE, " +
            "and name a master instead")
      }
    }
    lateForJvm
      .collectFirst { case (key, value) if changesResultsOfJvm(key, value) => key }
      .foreach { key =>
        throw new IllegalStateException(
          s"$key can't take effect, since the JVM has started, and the app would use other data " +
            s"without it; give spark-submit ${JvmFlags(key)}")
      }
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

  private def lateForJvm: Map[String, String] = all.filter { case (key, value) =>
    JvmFlags.contains(key) && !sys.props.get(key).contains(value)
  }

  private lazy val javaOptions = new LateJavaOptions(JavaOptionKeys.flatMap(lateForJvm.get))

  def tooLateForJvm: Seq[String] = lateForJvm.keys.toSeq.collect {
    case key if !JavaOptionKeys.contains(key) || javaOptions.hasJvmFlags =>
      s"$key has no effect, since the JVM has started; give spark-submit ${JvmFlags(key)}"
  }

  /** The time zone that a JVM of the app's own would have. */
  private def zone(app: AppEnvironment): String = javaOptions.zone.getOrElse(AppTimeZone.of(app))

  /** The places that Spark would otherwise put in the JVM's folder. */
  private def storage(app: AppEnvironment): Map[String, String] =
    Storage.defaultsIn(app.folder, sys.props.toMap ++ all)

  /** Lists are added to those that `spark-submit` was given. */
  def forNewContext(app: AppEnvironment): Map[String, String] = {
    javaOptions.setProperties()
    app.hasForeignWarehouse = false
    AppTimeZone.setForJvm(zone(app))
    val places = if (app.isElsewhere) storage(app) else Map.empty[String, String]
    val derbyFolder = hiveFolder.orElse(places.get(Storage.Metastore).map(_ => app.folder.getPath))
    derbyFolder.foreach { folder =>
      new File(folder).mkdirs()
      sys.props.getOrElseUpdate("derby.stream.error.file", s"$folder/derby.log")
    }
    started = (defaults -- sys.props.keys) ++ places ++ all
    (started -- JvmFlags.keys).map {
      case (key, value) if Lists(key) =>
        val list = (sys.props.get(key).toSeq :+ value).flatMap(items).distinct
        key -> (if (key == JarList) list.map(Jars.uniquelyNamed) else list).mkString(",")
      case other => other
    }
  }

  /**
   * A new session inherits the SQL settings of the app that started the context. Gives what to set
   * or unset, so that it has those of this app instead.
   */
  def forJoiningApp(app: AppEnvironment): Map[String, Option[String]] = {
    val own = (defaults + (SessionZone -> zone(app))) ++ sys.props ++ all
    val keys = started.keySet ++ defaults.keys ++ all.keys + SessionZone
    keys.filterNot(isFixed).map(key => key -> own.get(key)).toMap
  }

  /**
   * Refuses a setting that a running context can't take if it decides results, where data goes or
   * who can read it. Gives a warning for each other that the context can't take.
   *
   * @param isJoining
   *   whether another app started the context
   */
  def applyTo(context: SparkContext, app: AppEnvironment, isJoining: Boolean): Seq[String] = {
    val conf = context.getConf
    def refuse(key: String, wanted: String, flags: String) = throw new IllegalStateException(
      s"Spark is already running without $key=$wanted; set it in the first builder, or give " +
        s"spark-submit $flags")
    val installed = items(conf.get(Extensions, ""))
    listed(Extensions).filterNot(installed.contains).foreach { name =>
      refuse(Extensions, name, flagsForExtensions(installed))
    }
    all.get(Catalog).filter(_ != conf.get(Catalog, "in-memory")).foreach { catalog =>
      refuse(Catalog, catalog, s"--conf $Catalog=$catalog")
    }
    javaOptions.requireInEffect(exceptZone = isJoining)
    if (isJoining) {
      val places = storage(app)
      Storage.requireSameMetastore(places, context)
      app.hasForeignWarehouse =
        places.get(Storage.Warehouse).exists(!Storage.isInEffect(Storage.Warehouse, _, context))
    }

    val fresh = all.filterNot { case (key, value) =>
      started.get(key).contains(value) || conf.getOption(key).contains(value) ||
      Storage.isInEffect(key, value, context) || isDefault(key, value) && !conf.contains(key)
    }
    fresh.collectFirst { case (key, value) if changesResults(key, value, context) => key }.foreach {
      key => refuse(key, "…", s"--conf $key=…")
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
  private val SessionZone = "spark.sql.session.timeZone"
  private val HiveFolder = "spark.rust.hive.folder"

  private val FileLists = Set(JarList, Files, Archives)
  private val Lists = FileLists + Extensions
  private val Folders =
    Set(Storage.Warehouse, "spark.eventLog.dir", "spark.sql.streaming.checkpointLocation")

  private val JavaOptionKeys =
    Seq("spark.driver.defaultJavaOptions", "spark.driver.extraJavaOptions")

  /** The fixed settings that decide results, where data goes, or who can read it, by prefix. */
  private val Decisive = Seq(
    Storage.Warehouse,
    "spark.sql.globalTempDatabase",
    "spark.sql.catalog.spark_catalog.defaultDatabase",
    "spark.sql.hive.metastore.",
    "spark.sql.queryExecutionListeners",
    "spark.sql.streaming.streamingQueryListeners",
    "spark.executorEnv.",
    "spark.local.dir",
    "spark.checkpoint.dir",
    "spark.eventLog.dir",
    "spark.authenticate",
    "spark.acls.",
    "spark.io.encryption.",
    "spark.network.crypto.",
    "spark.redaction.",
    "spark.ui.filters"
  )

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

  private def hiveIn(folder: String): Map[String, String] = Map(
    Storage.Warehouse -> s"$folder/warehouse",
    Storage.Metastore -> Storage.derbyUrl(s"$folder/metastore"))

  /** A folder on the class path may hold `core-site.xml` or `hive-site.xml`. */
  private def changesResultsOfJvm(key: String, value: String): Boolean =
    key.startsWith("spark.kerberos.") || key == "spark.driver.extraClassPath" && {
      val present = sys.props("java.class.path").split(':').map(new File(_).getAbsoluteFile)
      value.split(':').map(new File(_).getAbsoluteFile).exists { entry =>
        entry.isDirectory && !present.contains(entry)
      }
    }

  private def changesResults(key: String, value: String, context: SparkContext): Boolean =
    key match {
      // Code often names a local master as a fallback, which Spark users expect to be passed over.
      case "spark.master" => !value.startsWith("local")
      case "spark.executor.extraJavaOptions" =>
        !context.isLocal && Utils.splitCommandString(value).exists(_.startsWith("-D")) &&
        !context.getConf.get(key, "").contains(value)
      case _ if Storage.isOfMetastore(key) => context.getConf.get(Catalog, "") == "hive"
      case _ => isFixed(key) && Decisive.exists(key.startsWith)
    }

  private def isDefault(key: String, value: String): Boolean =
    Option(ConfigEntry.findEntry(key)).exists(_.defaultValueString == value)

  private def items(list: String): Seq[String] = Utils.stringToSeq(list)

  private def isFixed(key: String): Boolean =
    SQLConf.isStaticConfigKey(key) ||
      ConfigEntry.findEntry(key) != null && !SQLConf.containsConfigKey(key) ||
      key.matches("spark\\.(master|app\\.name|local\\.dir|(driver|executor|executorEnv|ui)\\..*)")
}
