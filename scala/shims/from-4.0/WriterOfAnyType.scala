package org.apache.spark.sql.rust.shims

import org.apache.spark.sql.sources.CreatableRelationProvider
import org.apache.spark.sql.types.DataType

/**
 * A data source that accepts every type. By default, Spark 4 refuses intervals, variants and its
 * other newer types.
 */
trait WriterOfAnyType extends CreatableRelationProvider {
  override def supportsDataType(dataType: DataType): Boolean = true
}
