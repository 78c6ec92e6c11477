package org.apache.spark.sql.rust.session

import java.io.File

import org.apache.spark.SparkContext
import org.apache.spark.internal.config.ConfigEntry
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.util.Utils

/** Classifies Spark's settings by when they are read, and by whether they can change a result. */
private[session] object SettingKinds {
  val JarList = "spark.jars"
  val PackageList = "spark.jars.packages"
  val Files = "spark.files"
  val Archives = "spark.archives"
  val ExtensionList = "spark.sql.extensions"
  val Catalog = "spark.sql.catalogImplementation"
  val Hadoop = "spark.hadoop."
  val SessionZone = "spark.sql.session.timeZone"
  val HiveFolder: String = RustConf.HiveFolder.key

  val FileLists = Set(JarList, Files, Archives)
  val Lists = FileLists + ExtensionList
  val Folders =
    Set(CatalogStorage.Warehouse, "spark.eventLog.dir", "spark.sql.streaming.checkpointLocation")

  val JavaOptionKeys =
    Seq("spark.driver.defaultJavaOptions", "spark.driver.extraJavaOptions")

  /**
   * The prefixes of the fixed settings that affect results, where data goes, or who can read it.
   */
  val ResultAffecting = Seq(
    CatalogStorage.Warehouse,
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

  /**
   * The settings that are read as the JVM starts, each with the `spark-submit` flag that sets it.
   */
  val JvmFlags = Map(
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

  /**
   * Whether a late setting for the JVM must be refused. A folder on the class path counts, since it
   * may hold `core-site.xml` or `hive-site.xml`.
   */
  def changesResultsOfJvm(key: String, value: String): Boolean =
    key.startsWith("spark.kerberos.") || key == "spark.driver.extraClassPath" && {
      val present = sys.props("java.class.path").split(':').map(new File(_).getAbsoluteFile)
      value.split(':').map(new File(_).getAbsoluteFile).exists { entry =>
        entry.isDirectory && !present.contains(entry)
      }
    }

  /** Whether a late setting for a running context must be refused. */
  def changesResults(key: String, value: String, context: SparkContext): Boolean =
    key match {
      // Apps often name a local master as a fallback, and Spark users expect a running context to
      // ignore it.
      case "spark.master" => !value.startsWith("local")
      case "spark.executor.extraJavaOptions" =>
        !context.isLocal && Utils.splitCommandString(value).exists(_.startsWith("-D")) &&
        !context.getConf.get(key, "").contains(value)
      case _ if CatalogStorage.isMetastoreSetting(key) => context.getConf.get(Catalog, "") == "hive"
      case _ => isFixed(key) && ResultAffecting.exists(key.startsWith)
    }

  def isDefault(key: String, value: String): Boolean =
    Option(ConfigEntry.findEntry(key)).exists(_.defaultValueString == value)

  def items(list: String): Seq[String] = Utils.stringToSeq(list)

  /** Whether a setting is read only as a context starts, so that no session can change it. */
  def isFixed(key: String): Boolean =
    SQLConf.isStaticConfigKey(key) ||
      ConfigEntry.findEntry(key) != null && !SQLConf.containsConfigKey(key) ||
      key.matches("spark\\.(master|app\\.name|local\\.dir|(driver|executor|executorEnv|ui)\\..*)")
}
