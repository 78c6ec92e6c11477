package org.apache.spark.sql.rust.execution

import scala.util.Try

import org.apache.spark.network.util.JavaUtils
import org.apache.spark.sql.internal.SQLConf

/** A batch that is gathered from rows ends with the row that takes it to either limit. */
private[rust] final case class BatchLimits(rows: Int, bytes: Long)

private[rust] object BatchLimits {
  def apply(conf: SQLConf): BatchLimits = {
    def positive(key: String, default: String)(parse: String => Long) = {
      val text = conf.getConfString(key, default)
      Try(parse(text)).filter(_ > 0).getOrElse {
        throw new IllegalArgumentException(s"$key is `$text`; set it to a size such as $default")
      }
    }
    BatchLimits(
      positive("spark.rust.batch.rows", "4096")(_.toInt.toLong).toInt,
      positive("spark.rust.batch.bytes", "8m")(JavaUtils.byteStringAsBytes))
  }
}
