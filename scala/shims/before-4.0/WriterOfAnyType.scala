package org.apache.spark.sql.rust.shims

import org.apache.spark.sql.sources.CreatableRelationProvider

/** A data source that accepts every type, as all do in this Spark. */
trait WriterOfAnyType extends CreatableRelationProvider
