package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{DataFrameReader, DataFrameWriter, SparkSession}
import org.apache.spark.sql.rust.execution.rules.Extensions
import org.apache.spark.sql.rust.execution.source.{FormatRegistry, RustSink, RustSource}
import org.apache.spark.sql.rust.worker.RustFunction

/** Registers Rust data sources and sinks, and points a reader or a writer at a format by its name. */
object Sources {

  /** `kind` is `source` or `sink`. */
  def register(session: SparkSession, kind: String, name: String, code: RustFunction): Unit =
    FormatRegistry.register(session, kind, name, code)

  def reading(reader: DataFrameReader, session: SparkSession, name: String): DataFrameReader =
    FormatRegistry.find(session, name, "source", "sink").fold(reader.format(name)) { id =>
      reader.format(classOf[RustSource].getName).option(FormatRegistry.IdOption, id)
    }

  def writing[T](
      writer: DataFrameWriter[T],
      session: SparkSession,
      name: String): DataFrameWriter[T] =
    FormatRegistry.find(session, name, "sink", "source").fold(writer.format(name)) { id =>
      Extensions.install(session)
      writer.format(classOf[RustSink].getName).option(FormatRegistry.IdOption, id)
    }

  /** The name by which Spark knows the format. */
  def writingFormat(session: SparkSession, name: String): String =
    FormatRegistry.find(session, name, "sink", "source").fold(name)(_ => classOf[RustSink].getName)

  /**
   * Returns `table`, unless the format is a Rust sink. Spark would write a new table by overwriting
   * the sink's target, in any mode.
   */
  def tableName(table: String, format: Option[String]): String =
    if (!format.contains(classOf[RustSink].getName)) table
    else throw new IllegalArgumentException("a Rust sink can't be a table; use `save` instead")
}
