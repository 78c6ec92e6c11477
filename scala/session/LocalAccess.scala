package org.apache.spark.sql.rust.session

import org.apache.spark.SparkContext
import org.apache.spark.sql.rust.common.{MasterUrl, Scratch}
import org.apache.spark.util.Utils

/**
 * Protects a local Spark from the machine's other users, who can all reach its ports on loopback.
 * If the user has set a UI filter or authentication, that setting is left as it is.
 */
private[spark] object LocalAccess {
  private val Filters = "spark.ui.filters"
  private val Authenticate = "spark.authenticate"

  /** Call this before a context starts with `settings`. It returns the settings to add. */
  def prepare(settings: Map[String, String]): Map[String, String] = {
    val all = sys.props.toMap ++ settings
    if (all.get("spark.master").forall(MasterUrl.isLocal)) {
      Scratch.hideTemporaryFiles()
      // For a local master, Spark makes a random secret and keeps it in memory.
      uiFilter(all) ++ (Map(Authenticate -> "true") -- all.keys)
    } else Map.empty
  }

  def uiFilter(settings: Map[String, String]): Map[String, String] =
    Map(Filters -> classOf[OwnerOnlyFilter].getName) -- settings.keys

  /**
   * Makes the folders of shuffle, spill and cache files private, wherever `spark.local.dir` has put
   * them.
   */
  def makeFoldersPrivate(context: SparkContext): Unit =
    if (context.isLocal) context.env.blockManager.diskBlockManager.localDirs.foreach(Utils.chmod700)
}
