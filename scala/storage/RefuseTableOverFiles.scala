package org.apache.spark.sql.rust.storage

import org.apache.hadoop.fs.Path

import org.apache.spark.sql.{SaveMode, SparkSession}
import org.apache.spark.sql.catalyst.catalog.CatalogTable
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.execution.command.CreateDataSourceTableAsSelectCommand
import org.apache.spark.sql.internal.SQLConf

/**
 * Refuses to create a table in a folder that already holds data.
 *
 * Spark creates a table from a query by overwriting its folder, even in the modes `Append` and
 * `Ignore` and for `CREATE TABLE IF NOT EXISTS`. Without a metastore every run creates the table
 * again, and so would delete the rows of the run before. Spark itself refuses such a write only in
 * the default mode.
 */
private[rust] object RefuseTableOverFiles extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = {
    plan match {
      case create: CreateDataSourceTableAsSelectCommand
          if Seq(SaveMode.Append, SaveMode.Ignore).contains(create.mode) &&
            !conf.getConf(SQLConf.ALLOW_NON_EMPTY_LOCATION_IN_CTAS) =>
        check(SparkSession.active, create.table)
      case _ =>
    }
    plan
  }

  private def check(session: SparkSession, table: CatalogTable): Unit =
    for (location <- table.storage.locationUri) {
      val folder = new Path(location)
      def fileSystem =
        folder.getFileSystem(
          session.sessionState.newHadoopConfWithOptions(table.storage.properties))
      def keepsFiles = table.provider.exists(FileFormats.lookUp(session, _).isDefined)
      def holdsData = fileSystem.exists(folder) &&
        fileSystem.listStatus(folder).exists(!_.getPath.getName.matches("[._][^=]*"))
      if (!session.sessionState.catalog.tableExists(table.identifier) && keepsFiles && holdsData) {
        throw new IllegalArgumentException(
          s"the table ${table.identifier} does not exist, and creating it would delete the files in " +
            s"$folder; to keep them, first register the folder with `CREATE TABLE … LOCATION` or " +
            "`catalog().create_table`, and to replace them, choose the mode `Overwrite`")
      }
    }
}
