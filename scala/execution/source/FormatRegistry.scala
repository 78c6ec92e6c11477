package org.apache.spark.sql.rust.execution.source

import java.util.{Locale, UUID}

import scala.collection.mutable
import scala.util.Try

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.execution.datasources.DataSource
import org.apache.spark.sql.rust.backend.App
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.StructType

/**
 * The data sources and sinks that are written in Rust.
 *
 * Spark finds a format by its class, so all of them share [[RustSource]] and [[RustSink]], and an
 * option holds the id of the one that is meant. A session maps names to ids in its settings, which
 * its clones inherit.
 */
private[rust] object FormatRegistry {
  val IdOption: String = RustConf.FormatId

  private final case class Format(app: App, name: String, code: RustFunction)

  /** The formats by id. A format lasts as long as the app that registered it. */
  private val formats = mutable.Map.empty[String, Format]

  private def setting(kind: String, name: String) = {
    val prefix = if (kind == "source") RustConf.RegisteredSource else RustConf.RegisteredSink
    prefix + name.toLowerCase(Locale.ROOT)
  }

  /** `kind` is `source` or `sink`. */
  def register(session: SparkSession, kind: String, name: String, code: RustFunction): Unit = {
    if (Try(DataSource.lookupDataSource(name, session.sessionState.conf)).isSuccess) {
      throw new IllegalArgumentException(s"Spark has a format `$name`; choose another name")
    }
    val format = Format(App.current, name.toLowerCase(Locale.ROOT), code)
    val id = formats.synchronized {
      val id = formats.collectFirst { case (id, `format`) => id }.getOrElse {
        val id = UUID.randomUUID().toString
        format.app.onClose(formats.synchronized(formats -= id))
        id
      }
      // This replaces an equal entry, whose broadcasts may belong to an earlier context with the
      // same ids.
      formats(id) = format
      id
    }
    session.conf.set(setting(kind, name), id)
  }

  def isRust(session: SparkSession, name: String): Boolean =
    Seq("source", "sink").exists(kind => session.conf.getOption(setting(kind, name)).isDefined)

  /**
   * Returns the id of a Rust format of this `kind`, and throws if the name has only the `other`
   * kind.
   */
  def find(session: SparkSession, name: String, kind: String, other: String): Option[String] = {
    val id = session.conf.getOption(setting(kind, name))
    if (id.isEmpty && session.conf.getOption(setting(other, name)).isDefined) {
      throw new IllegalArgumentException(
        s"the format `$name` is only a $other; register a $kind too")
    }
    id
  }

  private[execution] def job(options: Iterable[(String, String)], schema: StructType): FormatJob = {
    val all = options.map { case (key, value) => key.toLowerCase(Locale.ROOT) -> value }.toMap
    val format = formats.synchronized(all.get(IdOption).flatMap(formats.get)).getOrElse {
      throw new IllegalArgumentException(
        "a format written in Rust works only through `load` and `save`, in the app that registers it")
    }
    FormatJob(format.name, format.code, all - IdOption, schema)
  }
}
