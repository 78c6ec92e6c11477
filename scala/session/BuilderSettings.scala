package org.apache.spark.sql.rust.session

import java.io.File

import org.apache.spark.SparkContext
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.sql.rust.worker.AppEnvironment
import org.apache.spark.util.Utils

/**
 * Applies a session builder's settings to whatever can still take them: the JVM, the context or the
 * session. Each setting is applied, refused or reported in a warning. No message holds a value that
 * may be a password.
 *
 * @param requested
 *   the settings that the builder was given
 * @param defaults
 *   settings that apply only where neither the builder, `spark-submit` nor the session has a value
 * @param cwd
 *   the app's working folder, against which relative paths are resolved
 */
private[rust] final class BuilderSettings(
    requested: Map[String, String],
    defaults: Map[String, String],
    cwd: String) {
  import BuilderSettings._
  import SettingKinds._

  private val hiveFolder = requested.get(HiveFolder).map(absolutePath)

  /** The builder's settings, with absolute paths. */
  private val all =
    hiveFolder.fold(Map.empty[String, String])(hiveIn) ++ (requested - PackageList).map {
      case (key, value) if Folders(key) => key -> absolutePath(value)
      case (key, value) if FileLists(key) => key -> items(value).map(absolutePath).mkString(",")
      case (CatalogStorage.Metastore, url) =>
        CatalogStorage.Metastore -> CatalogStorage.withDerbyPath(url, absolutePath)
      case other => other
    }

  private def listed(key: String): Seq[String] = all.get(key).toSeq.flatMap(items)

  private def absolutePath(path: String): String = {
    val sharesJvmFolder = new File(cwd) == new File("").getAbsoluteFile
    if (path.startsWith("/") || path.contains(":/") || sharesJvmFolder) path else s"$cwd/$path"
  }

  /** Refuses settings that can't work and loads the jars, before any context starts. */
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
    listed(JarList).foreach(JarLoader.load)
    // Spark would log a missing extension and go on without it.
    listed(ExtensionList).filterNot(Utils.classIsLoadable).foreach { name =>
      throw new ClassNotFoundException(
        s"$name, which $ExtensionList names; add its jar with spark.jars or spark.jars.packages, " +
          "or with spark-submit's --jars or --packages")
    }
  }

  /** The settings that Spark reads only as the JVM starts, and that this JVM did not get. */
  private def lateForJvm: Map[String, String] = all.filter { case (key, value) =>
    JvmFlags.contains(key) && !sys.props.get(key).contains(value)
  }

  private lazy val javaOptions = new LateJavaOptions(JavaOptionKeys.flatMap(lateForJvm.get))

  /** Warnings for the settings that came too late for the JVM and can't be applied. */
  def jvmWarnings: Seq[String] = lateForJvm.keys.toSeq.collect {
    case key if !JavaOptionKeys.contains(key) || javaOptions.hasJvmFlags =>
      s"$key has no effect, since the JVM has started; give spark-submit ${JvmFlags(key)}"
  }

  /** The time zone that a JVM of the app's own would have. */
  private def zone(app: AppEnvironment): String = javaOptions.zone.getOrElse(AppTimeZone.of(app))

  /**
   * The locations of the warehouse and the metastore, which Spark would otherwise put in the JVM's
   * folder.
   */
  private def storage(app: AppEnvironment): Map[String, String] =
    CatalogStorage.defaultsIn(app.folder, sys.props.toMap ++ all)

  /**
   * Prepares the JVM for a new context, and returns that context's settings. A list is appended to
   * the one that `spark-submit` was given.
   */
  def forNewContext(app: AppEnvironment): Map[String, String] = {
    javaOptions.setProperties()
    app.hasForeignWarehouse = false
    AppTimeZone.setForJvm(zone(app))
    val locations = if (app.hasOtherFolder) storage(app) else Map.empty[String, String]
    val derbyFolder =
      hiveFolder.orElse(locations.get(CatalogStorage.Metastore).map(_ => app.folder.getPath))
    derbyFolder.foreach { folder =>
      new File(folder).mkdirs()
      sys.props.getOrElseUpdate("derby.stream.error.file", s"$folder/derby.log")
    }
    startedWith = (defaults -- sys.props.keys) ++ locations ++ all
    (startedWith -- JvmFlags.keys).map {
      case (key, value) if Lists(key) =>
        val list = (sys.props.get(key).toSeq :+ value).flatMap(items).distinct
        key -> (if (key == JarList) list.map(JarLoader.uniquelyNamed) else list).mkString(",")
      case other => other
    }
  }

  /**
   * A new session inherits the SQL settings of the app that started the context. This returns what
   * to set or unset, so that it has this app's instead.
   */
  def forJoiningApp(app: AppEnvironment): Map[String, Option[String]] = {
    val own = (defaults + (SessionZone -> zone(app))) ++ sys.props ++ all
    val keys = startedWith.keySet ++ defaults.keys ++ all.keys + SessionZone
    keys.filterNot(isFixed).map(key => key -> own.get(key)).toMap
  }

  /**
   * Applies the settings to a running context. One that comes too late is refused if it affects
   * results, where data goes or who can read it. For each other late one, this returns a warning.
   *
   * @param isJoining
   *   whether another app started the context
   */
  def applyTo(context: SparkContext, app: AppEnvironment, isJoining: Boolean): Seq[String] = {
    val conf = context.getConf
    def refuse(key: String, wanted: String, flags: String) = throw new IllegalStateException(
      s"Spark is already running without $key=$wanted; set it in the first builder, or give " +
        s"spark-submit $flags")
    val installed = items(conf.get(ExtensionList, ""))
    listed(ExtensionList).filterNot(installed.contains).foreach { name =>
      refuse(ExtensionList, name, flagsForExtensions(installed))
    }
    all.get(Catalog).filter(_ != conf.get(Catalog, "in-memory")).foreach { catalog =>
      refuse(Catalog, catalog, s"--conf $Catalog=$catalog")
    }
    javaOptions.requireInEffect(exceptZone = isJoining)
    if (isJoining) {
      val locations = storage(app)
      CatalogStorage.requireSameMetastore(locations, context)
      app.hasForeignWarehouse = locations
        .get(CatalogStorage.Warehouse)
        .exists(!CatalogStorage.isInEffect(CatalogStorage.Warehouse, _, context))
    }

    val changed = all.filterNot { case (key, value) =>
      startedWith.get(key).contains(value) || conf.getOption(key).contains(value) ||
      CatalogStorage.isInEffect(key, value, context) || isDefault(key, value) && !conf.contains(key)
    }
    changed
      .collectFirst { case (key, value) if changesResults(key, value, context) => key }
      .foreach { key =>
        refuse(key, "…", s"--conf $key=…")
      }
    changed.get(JarList).toSeq.flatMap(items).foreach(JarLoader.add(context, _))
    changed.get(Files).toSeq.flatMap(items).foreach(context.addFile)
    changed.get(Archives).toSeq.flatMap(items).foreach(context.addArchive)
    all.filter(_._1.startsWith(Hadoop)).foreach { case (key, value) =>
      context.hadoopConfiguration.set(key.stripPrefix(Hadoop), value)
    }
    // Those under `spark.jars.` have had their effect, on the search for packages.
    def isHandled(key: String) = Lists(key) || JvmFlags.contains(key) || key.startsWith(JarList)
    changed.keys.toSeq.filter(key => isFixed(key) && !isHandled(key)).map { key =>
      s"$key has no effect, since Spark has started; set it in the first builder, or give " +
        s"spark-submit --conf $key=…"
    }
  }

  /**
   * The `spark-submit` flags that an error suggests. An extension also needs its packages and its
   * catalog.
   */
  private def flagsForExtensions(installed: Seq[String]): String = {
    val extensions = ExtensionList -> (installed ++ listed(ExtensionList)).distinct.mkString(",")
    val catalogs = (defaults ++ all).filter(_._1.matches("spark\\.sql\\.catalog\\.[^.]+"))
    val confs = (extensions +: catalogs.toSeq).map { case (key, value) => s"--conf $key=$value" }
    (requested.get(PackageList).map("--packages " + _).toSeq ++ confs).mkString(" ")
  }

  def applyTo(session: SparkSession): Unit =
    ((defaults -- session.conf.getAll.keys) ++ all).foreach { case (key, value) =>
      if (!isFixed(key)) session.conf.set(key, value)
    }
}

private object BuilderSettings {

  /**
   * The settings that the running context was started with. Its own configuration won't do, since
   * Spark rewrites some values.
   */
  private var startedWith = Map.empty[String, String]

  private def hiveIn(folder: String): Map[String, String] = Map(
    CatalogStorage.Warehouse -> s"$folder/warehouse",
    CatalogStorage.Metastore -> CatalogStorage.derbyUrl(s"$folder/metastore"))
}
