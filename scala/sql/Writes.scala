package org.apache.spark.sql.rust

import org.apache.spark.sql.DataFrame
import org.apache.spark.sql.execution.datasources.{DataSource, DataSourceUtils, FileFormat}
import org.apache.spark.sql.execution.datasources.v2.FileDataSourceV2
import org.apache.spark.sql.types.StructType

object Writes {

  /** Gives `path` if the format can hold the frame. Spark 3.5 asks only after an overwrite's delete. */
  def checked(
      path: String,
      frame: DataFrame,
      format: Option[String],
      partitions: Seq[String]): String = {
    val conf = frame.sparkSession.sessionState.conf
    val source = DataSource.lookupDataSource(format.getOrElse(conf.defaultDataSourceName), conf)
    val files = source.getConstructor().newInstance() match {
      case v2: FileDataSourceV2 => Some(v2.fallbackFileFormat.getConstructor().newInstance())
      case v1: FileFormat => Some(v1)
      case _ => None
    }
    val inFiles = frame.schema.filterNot(field => partitions.exists(_.equalsIgnoreCase(field.name)))
    files.foreach(DataSourceUtils.verifySchema(_, StructType(inFiles)))
    path
  }
}
