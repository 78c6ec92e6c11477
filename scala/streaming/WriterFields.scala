package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap
import org.apache.spark.sql.rust.shims.StreamShim
import org.apache.spark.sql.streaming.Trigger

/** Reads a `DataStreamWriter`'s settings by reflection, since Spark has no getters for them. */
private[rust] object WriterFields {
  def format(writer: StreamShim.Writer): String = field[String](writer, "source")
  def trigger(writer: StreamShim.Writer): Trigger = field[Trigger](writer, "trigger")

  def options(writer: StreamShim.Writer): CaseInsensitiveMap[String] =
    field[CaseInsensitiveMap[String]](writer, "extraOptions")

  private def field[T](writer: StreamShim.Writer, name: String): T = {
    val declared = writer.getClass.getDeclaredField(name)
    declared.setAccessible(true)
    declared.get(writer).asInstanceOf[T]
  }
}
