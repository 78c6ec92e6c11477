package org.apache.spark.sql.rust.common

import java.util.Locale

import scala.collection.mutable.ArrayBuffer

import org.apache.spark.SparkEnv
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.unsafe.types.UTF8String

/** One of the Spark settings in [[RustConf]]. `parse` throws for a wrong value. */
private[spark] final class Setting[T](
    val key: String,
    default: Option[String],
    private[common] val parse: String => T) {

  def isSet(conf: SQLConf): Boolean = conf.contains(key)

  /** A job outside a SQL execution does not carry the session's settings, only the context's. */
  def in(conf: SQLConf): Option[T] =
    Option(conf.getConfString(key, null))
      .orElse(Option(SparkEnv.get).flatMap(_.conf.getOption(key)))
      .orElse(default)
      .map(parse)

  /** The value for the current task, or on the driver, for the active session. */
  def current: Option[T] = in(SQLConf.get)

  /** Spark then checks each new value, whether `SET`, `conf.set` or a builder gives it. */
  private[common] def register(): Unit = if (!SQLConf.containsConfigKey(key)) {
    val entry = SQLConf.buildConf(key).stringConf.transform { text =>
      parse(text)
      text
    }
    default.fold[Any](entry.createOptional)(entry.createWithDefault)
  }
}

/** Collects the settings that [[RustConf]] declares, and checks keys and values against them. */
private[spark] abstract class SettingRegistry {
  private val Namespace = "spark.rust."

  private val settings = ArrayBuffer.empty[Setting[_]]
  private val internalKeys = ArrayBuffer.empty[String]
  private val internalPrefixes = ArrayBuffer.empty[String]

  protected final def declare[T](
      key: String,
      default: Option[String],
      takes: String,
      parser: Parsers.Parser[T]): Setting[T] = {
    val setting = new Setting(key, default, Parsers.orRefuse(key, takes, parser))
    settings += setting
    setting
  }

  protected final def internalKey(key: String): String = (internalKeys += key).last

  /** Declares all the keys of a pattern that ends with `NAME`, and returns what precedes that. */
  protected final def internalPrefix(pattern: String): String =
    (internalPrefixes += pattern.stripSuffix("NAME")).last

  /** Refuses any wrong value or unknown key of ours, and has Spark check values from now on. */
  final def check(entries: Iterable[(String, String)]): Unit = synchronized {
    settings.foreach(_.register())
    entries.foreach { case (key, value) =>
      checkKey(key)
      settings.find(_.key == key).foreach(_.parse(value))
    }
  }

  /** Spark accepts any key, so a misspelt one would silently leave the default in force. */
  final def checkKey(key: String): Unit = {
    def isKnown = settings.exists(_.key == key) || internalKeys.contains(key) ||
      internalPrefixes.exists(key.startsWith)
    def folded(text: String) = UTF8String.fromString(text.toLowerCase(Locale.ROOT))
    if (key.toLowerCase(Locale.ROOT).startsWith(Namespace) && !isKnown) {
      val nearest = settings.map(_.key).minBy(folded(_).levenshteinDistance(folded(key)))
      throw new IllegalArgumentException(
        s"firesteel has no setting `$key`; the nearest is `$nearest`")
    }
  }
}
