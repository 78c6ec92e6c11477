package org.apache.spark.sql.rust.shims

import org.apache.spark.sql.sources.CreatableRelationProvider

trait WriterOfAnyType extends CreatableRelationProvider
