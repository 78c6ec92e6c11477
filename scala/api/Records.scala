package org.apache.spark.sql.rust.api

import java.lang.reflect.Modifier

import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.databind.ObjectMapper

import org.apache.spark.sql.Dataset

/**
 * Serialises small descriptive objects, such as a table's or a job's, as a JSON list with each
 * object's fields.
 */
object Records {
  private val mapper = new ObjectMapper

  def json(source: AnyRef): String = {
    val records: Seq[Any] = source match {
      case dataset: Dataset[_] => dataset.collectAsList().asScala.toSeq
      case array: Array[_] => array.toSeq
      case option: Option[_] => option.toSeq
      case one => Seq(one)
    }
    mapper.writeValueAsString(records.map(fields).asJava)
  }

  private def fields(record: Any): java.util.Map[String, AnyRef] = {
    val declared =
      record.getClass.getDeclaredFields.filterNot(f => Modifier.isStatic(f.getModifiers))
    declared.foreach(_.setAccessible(true))
    declared.map(field => field.getName -> field.get(record)).toMap.asJava
  }
}
