package org.apache.spark.sql.rust.execution.source

import java.util.{Locale, UUID}

import scala.collection.mutable
import scala.util.Try

import org.apache.spark.api.rust.App
import org.apache.spark.sql.{DataFrameReader, DataFrameWriter, SparkSession}
import org.apache.spark.sql.execution.datasources.DataSource
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{Feed, FlowCall, FlowRunner, RowFeed}
import org.apache.spark.sql.rust.worker.{Lease, RustFunction}
import org.apache.spark.sql.types.{BinaryType, StructType}

/**
 * The formats that are written in Rust. Spark finds a format by its class, so all share two classes,
 * and an option says which is meant. A session's names are in its settings, which its clones inherit.
 */
object Sources {
  private val IdOption = "spark.rust.format"

  private final case class Format(app: App, name: String, code: RustFunction)

  /** By id. A format lasts as long as the app that registered it. */
  private val formats = mutable.Map.empty[String, Format]

  private def setting(kind: String, name: String) =
    s"spark.rust.$kind.${name.toLowerCase(Locale.ROOT)}"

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
      // Equal code may hold another context's broadcasts, since their ids start again in each.
      formats(id) = format
      id
    }
    session.conf.set(setting(kind, name), id)
  }

  def isRust(session: SparkSession, name: String): Boolean =
    Seq("source", "sink").exists(kind => session.conf.getOption(setting(kind, name)).isDefined)

  def reading(reader: DataFrameReader, session: SparkSession, name: String): DataFrameReader =
    find(session, name, "source", "sink").fold(reader.format(name)) { id =>
      reader.format(classOf[RustSource].getName).option(IdOption, id)
    }

  def writing[T](
      writer: DataFrameWriter[T],
      session: SparkSession,
      name: String): DataFrameWriter[T] =
    find(session, name, "sink", "source").fold(writer.format(name)) { id =>
      writer.format(classOf[RustSink].getName).option(IdOption, id)
    }

  /** The name by which Spark knows the format. */
  def writingFormat(session: SparkSession, name: String): String =
    find(session, name, "sink", "source").fold(name)(_ => classOf[RustSink].getName)

  /** Gives `table`. Spark would write a new table by overwriting the sink's target, in any mode. */
  def tableName(table: String, format: Option[String]): String =
    if (!format.contains(classOf[RustSink].getName)) table
    else throw new IllegalArgumentException("a Rust sink can't be a table; use `save` instead")

  private def find(session: SparkSession, name: String, kind: String, other: String) = {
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

/** The steps of a read and a write, as in `udf/sources/steps.rs`. */
private[rust] object FormatStep extends Enumeration {
  val Schema, Partitions, Read, Exists, Write, Commit, Abort = Value
}

/** One read or write. The `values` of a step, and its results, are bytes that only Rust reads. */
private[rust] final case class FormatJob(
    format: String,
    code: RustFunction,
    options: Map[String, String],
    schema: StructType,
    id: String = "",
    overwrites: Boolean = false) {

  def call(step: FormatStep.Value, values: Seq[Array[Byte]]): FlowCall = {
    val out = new Bytes
    out.int(step.id)
    out.list(options) { case (key, value) => Seq(key, value).foreach(out.text) }
    out.text(id)
    out.byte(if (overwrites) 1 else 0)
    out.list(values)(out.bytes)
    FlowCall(code, BinaryType, 0, out.toArray)
  }

  /** Tells the worker the schema, and has no rows. */
  def feed(limits: BatchLimits): Feed = new RowFeed(Iterator.empty, schema, schema.indices, limits)

  def onDriver(step: FormatStep.Value, values: Seq[Array[Byte]] = Nil): Vector[Array[Byte]] = {
    def run(lease: Lease) = {
      val limits = BatchLimits(SQLConf.get)
      new FlowRunner(call(step, values), feed(limits), FormatJob.Results, limits, None, lease)
        .flatMap(batch => Vector.tabulate(batch.numRows)(batch.column(0).getBinary))
        .toVector
    }
    // Cut short, these could leave a target with neither its old rows nor its new ones.
    if (step == FormatStep.Commit || step == FormatStep.Abort) Lease.toTheEnd(code.binary)(run)
    else Lease.briefly(code.binary)(run)
  }

  /** Options may be passwords. */
  override def toString: String = code.name
}

private[rust] object FormatJob {
  val Results: StructType = new StructType().add("value", BinaryType)
}
