package org.apache.spark.sql.rust.common

import java.io.File
import java.util.concurrent.TimeUnit.MILLISECONDS

import scala.util.Try

import org.apache.spark.SparkEnv
import org.apache.spark.network.util.JavaUtils
import org.apache.spark.sql.internal.SQLConf

/** Our settings that take a typed value. `docs/settings.md` says what each means. */
private[spark] object RustConf {

  /**
   * @param remedy
   *   completes "set it to", for a value on which `parse` fails or gives nothing
   */
  final class Setting[T] private[RustConf] (
      val key: String,
      default: Option[String],
      remedy: String)(parse: String => Option[T]) {

    private def parsed(text: String): T = Try(parse(text.trim)).toOption.flatten.getOrElse {
      throw new IllegalArgumentException(s"$key is `$text`; set it to $remedy")
    }

    def isSet(conf: SQLConf): Boolean = conf.contains(key)

    /** A job outside a SQL execution does not carry the session's settings, only the context's. */
    def in(conf: SQLConf): Option[T] =
      Option(conf.getConfString(key, null))
        .orElse(Option(SparkEnv.get).flatMap(_.conf.getOption(key)))
        .orElse(default)
        .map(parsed)

    /** The value for the present task, or on the driver for the active session. */
    def current: Option[T] = in(SQLConf.get)

    /** Spark then checks each new value, whether `SET`, `conf.set` or a builder gives it. */
    private[RustConf] def register(): Unit = if (!SQLConf.containsConfigKey(key)) {
      val entry = SQLConf.buildConf(key).stringConf.transform { text =>
        parsed(text)
        text
      }
      default.fold[Any](entry.createOptional)(entry.createWithDefault)
    }
  }

  private def size(key: String, default: String, remedy: String)(isValid: Long => Boolean) =
    new Setting(key, Some(default), s"$remedy, such as $default")(text =>
      Some(JavaUtils.byteStringAsBytes(text)).filter(isValid))

  private def millis(key: String, default: String, remedy: String)(isValid: Long => Boolean) =
    new Setting(key, Some(default), s"$remedy, such as $default, with no space before the unit")(
      text => Some(JavaUtils.timeStringAs(text, MILLISECONDS)).filter(isValid))

  val BatchRows: Setting[Int] =
    new Setting("spark.rust.batch.rows", Some("4096"), "a number above 0, such as 4096")(text =>
      Some(text.toInt).filter(_ > 0))

  val BatchBytes: Setting[Long] = size("spark.rust.batch.bytes", "8m", "a size above 0")(_ > 0)

  val AggregateMemory: Setting[Long] =
    size("spark.rust.aggregate.memory", "48m", "a size up to 1g")(n => n > 0 && n <= (1 << 30))

  val CacheMemory: Setting[Long] = size("spark.rust.worker.cacheMemory", "128m", "a size")(_ >= 0)

  val IdleTimeout: Setting[Long] =
    millis("spark.rust.worker.idleTimeout", "10min", "a duration")(_ >= 0)

  val StartTimeout: Setting[Long] =
    millis("spark.rust.worker.startTimeout", "30s", "a duration above 0")(_ > 0)

  val ExecutorBinary: Setting[File] =
    new Setting("spark.rust.executor.binary", None, "the path of a file on the driver")(text =>
      Some(new File(text)).filter(_.isFile))

  private val all = Seq(
    BatchRows,
    BatchBytes,
    AggregateMemory,
    CacheMemory,
    IdleTimeout,
    StartTimeout,
    ExecutorBinary)

  /** Has Spark refuse wrong values from now on, and refuses any among these `settings`. */
  def check(settings: Iterable[(String, String)]): Unit = synchronized {
    all.foreach(_.register())
    val trial = new SQLConf
    settings.foreach { case (key, value) =>
      if (all.exists(_.key == key)) trial.setConfString(key, value)
    }
  }
}
