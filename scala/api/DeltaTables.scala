package org.apache.spark.sql.rust.api

import java.util.{Collections, WeakHashMap}

import org.apache.hadoop.fs.Path

import org.apache.spark.sql.DataFrame
import org.apache.spark.sql.catalyst.catalog.CatalogTable
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias
import org.apache.spark.sql.connector.catalog.Table
import org.apache.spark.sql.rust.common.Reflect.{copy, member}
import org.apache.spark.sql.types.StructType

/** Keeps a `DeltaTable` up to date. It uses reflection, since Delta Lake is not part of Spark. */
object DeltaTables {

  /** For each handle whose columns have changed, the frame that has the newest ones. */
  private val rereadFrames = Collections.synchronizedMap(new WeakHashMap[AnyRef, DataFrame])

  /**
   * Returns a `DeltaTable` at the table's newest version, since Delta's own keeps its first
   * snapshot and columns. While the columns are unchanged so is the frame, and a `Column` taken
   * from that stays valid.
   */
  def current(handle: AnyRef): AnyRef = {
    val field =
      handle.getClass.getDeclaredFields.find(f => classOf[Table].isAssignableFrom(f.getType))
    field.foreach(_.setAccessible(true))
    val table = copy(field.get.get(handle)).asInstanceOf[Table]
    val old = rereadFrames.getOrDefault(handle, member(handle, "toDF").asInstanceOf[DataFrame])
    val columns = member(table, "schema").asInstanceOf[StructType]
    val frame = if (columns.catalogString == old.schema.catalogString) old else reread(table, old)
    if (frame ne old) rereadFrames.put(handle, frame)
    handle.getClass.getConstructors
      .find(_.getParameterCount == 2)
      .get
      .newInstance(frame, table)
      .asInstanceOf[AnyRef]
  }

  private def reread(table: Table, old: DataFrame): DataFrame = {
    val session = old.sparkSession
    val frame = member(table, "catalogTable") match {
      case Some(named: CatalogTable) => session.table(named.identifier.quotedString)
      case _ =>
        val options = member(table, "options").asInstanceOf[Map[String, String]]
        val path = member(table, "path").asInstanceOf[Path]
        session.read.format("delta").options(options).load(path.toString)
    }
    old.queryExecution.analyzed match {
      case alias: SubqueryAlias if alias.identifier.qualifier.isEmpty => frame.as(alias.alias)
      case _ => frame
    }
  }
}
