package org.apache.spark.sql.rust.backend

import java.util.Properties

import scala.jdk.CollectionConverters._

import org.apache.spark.SparkContext
import org.apache.spark.SparkContext.{SPARK_JOB_TAGS, SPARK_JOB_TAGS_SEP}
import org.apache.spark.util.Utils

/** Combines the local properties of two threads, for jobs that belong to both. */
private[spark] object JobProperties {

  /** A copy of the calling thread's local properties. */
  def current: Properties = SparkContext.getActive.fold(new Properties) { context =>
    Utils.cloneProperties(context.getLocalProperties)
  }

  /** The result has the job tags of both. For any other key that both have, `preferred` wins. */
  def merged(preferred: Properties, other: Properties): Properties = {
    val both = Utils.cloneProperties(other)
    preferred.asScala.foreach { case (key, value) => both.setProperty(key, value) }
    setTags(both, tags(preferred) ++ tags(other))
    both
  }

  /**
   * Runs `body` with `borrowed` merged into the calling thread's properties. Afterwards the thread
   * has none of the borrowed values, but keeps those that `body` itself set or removed.
   */
  def borrowing[T](borrowed: Properties)(body: => T): T =
    SparkContext.getActive.fold(body) { context =>
      val own = context.getLocalProperties
      val before = merged(own, borrowed)
      context.setLocalProperties(Utils.cloneProperties(before))
      try body
      finally {
        val after = context.getLocalProperties
        val ownTags = tags(own).intersect(tags(after)) ++ tags(after).diff(tags(before))
        before.asScala.keys.filterNot(after.containsKey).foreach(own.remove)
        after.asScala.foreach { case (key, value) =>
          if (before.getProperty(key) != value) own.setProperty(key, value)
        }
        setTags(own, ownTags)
        context.setLocalProperties(own)
      }
    }

  def withTag(properties: Properties, tag: String): Properties = {
    val tagged = Utils.cloneProperties(properties)
    setTags(tagged, tags(properties) + tag)
    tagged
  }

  private def tags(properties: Properties): Set[String] =
    properties.getProperty(SPARK_JOB_TAGS, "").split(SPARK_JOB_TAGS_SEP).filter(_.nonEmpty).toSet

  private def setTags(properties: Properties, all: Set[String]): Unit =
    if (all.isEmpty) properties.remove(SPARK_JOB_TAGS)
    else properties.setProperty(SPARK_JOB_TAGS, all.mkString(SPARK_JOB_TAGS_SEP))
}
