package org.apache.spark.sql.rust.storage

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.execution.datasources.{DataSource, FileFormat}
import org.apache.spark.sql.execution.datasources.v2.FileDataSourceV2

/** Looks up Spark's file formats by name. */
private[rust] object FileFormats {

  /** Returns `None` for a format that keeps no files, and throws for an unknown one. */
  def lookUp(session: SparkSession, name: String): Option[FileFormat] =
    DataSource
      .lookupDataSource(name, session.sessionState.conf)
      .getConstructor()
      .newInstance() match {
      case v2: FileDataSourceV2 => Some(v2.fallbackFileFormat.getConstructor().newInstance())
      case v1: FileFormat => Some(v1)
      case _ => None
    }
}
