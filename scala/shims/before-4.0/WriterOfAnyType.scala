package org.apache.spark.sql.rust

import org.apache.spark.sql.sources.CreatableRelationProvider

trait WriterOfAnyType extends CreatableRelationProvider
