package org.apache.spark.sql.rust.common

import org.scalatest.funsuite.AnyFunSuite

import org.apache.spark.sql.internal.SQLConf

/** The expected defaults and bounds are those that `docs/settings.md` gives. */
class RustConfSuite extends AnyFunSuite {
  private def valueOf[T](setting: Setting[T], text: String): Option[T] = {
    val conf = new SQLConf
    conf.setConfString(setting.key, text)
    setting.in(conf)
  }

  private def refusal(entry: (String, String)): String =
    intercept[IllegalArgumentException](RustConf.check(Seq(entry))).getMessage

  test("an unset setting has its default, in bytes or milliseconds") {
    val conf = new SQLConf
    assert(RustConf.BatchRows.in(conf) === Some(4096))
    assert(RustConf.BatchBytes.in(conf) === Some(8L * 1024 * 1024))
    assert(RustConf.IdleTimeout.in(conf) === Some(10L * 60 * 1000))
    assert(RustConf.ExecutorBinary.in(conf) === None)
    assert(!RustConf.BatchRows.isSet(conf))
  }

  test("a value is read with its unit, whatever its case and surrounding space") {
    assert(valueOf(RustConf.BatchRows, " 7 ") === Some(7))
    assert(valueOf(RustConf.BatchBytes, "3K") === Some(3072L))
    assert(valueOf(RustConf.StartTimeout, "2s") === Some(2000L))
    assert(valueOf(RustConf.EmbedJvm, "TRUE") === Some(true))
  }

  test("a value at a bound is accepted, and the next one is refused") {
    assert(valueOf(RustConf.BatchRows, "1") === Some(1))
    assert(refusal("spark.rust.batch.rows" -> "0").contains("at least 1"))
    assert(valueOf(RustConf.AggregateMemory, "1073741824") === Some(1L << 30))
    assert(refusal("spark.rust.aggregate.memory" -> "1073741825").contains("1g"))
  }

  test("a malformed value is refused with its key, itself and a remedy") {
    for ((key, value) <- Seq(
        "spark.rust.batch.rows" -> "4294967297",
        "spark.rust.batch.bytes" -> "lots",
        "spark.rust.worker.idleTimeout" -> "-1s",
        "spark.rust.embedded" -> "",
        "spark.rust.executor.binary" -> "/no/such/file"
      )) assert(refusal(key -> value).startsWith(s"$key is `$value`; set it to "))
  }

  test("a misspelt key is refused with the nearest real one") {
    assert(
      refusal(RustConf.BatchRows.key.stripSuffix("s") -> "1").contains("`spark.rust.batch.rows`"))
    assert(refusal("spark.Rust.batch.bytes" -> "1m").contains("`spark.rust.batch.bytes`"))
  }

  test("a check passes over Spark's own keys, and then Spark refuses wrong values of ours") {
    RustConf.check(
      Seq("spark.sql.shuffle.partitions" -> "many", s"${RustConf.RegisteredSink}log" -> "id"))
    assertThrows[IllegalArgumentException](
      new SQLConf().setConfString("spark.rust.batch.rows", "0"))
  }
}
