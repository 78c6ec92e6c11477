package org.apache.spark.sql.rust.execution.source

import java.util.Locale

import scala.util.Try

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.execution.{CachedData, CacheManager}
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation
import org.apache.spark.util.Utils

/**
 * Invalidates the cached queries that a write to a Rust sink has outdated, as Spark does after a
 * write of files.
 */
private[rust] object CachedSources {

  /** Spark's public methods find a cached plan only by its files, its table or an equal plan. */
  private lazy val recacheByCondition = {
    val method =
      classOf[CacheManager].getDeclaredMethods.find(_.getName == "recacheByCondition").get
    method.setAccessible(true)
    method
  }

  def refresh(session: SparkSession, write: FormatJob): Unit = {
    val cache = session.sharedState.cacheManager
    val isOutdated = (cached: CachedData) =>
      cached.plan
        .collectWithSubqueries { case relation: DataSourceV2Relation => relation.table }
        .exists {
          case RustTable(read) => mayShareData(read, write)
          case _ => false
        }
    if (!cache.isEmpty) {
      // Spark drops the rows and then plans the query again. The write has committed even if that fails.
      val recache = recacheByCondition
      Utils.tryLogNonFatalError(recache.invoke(cache, session, isOutdated))
      // The sink may have written files that one of Spark's formats has read.
      write.options.get("path").filter(_.contains('/')).foreach { path =>
        Try(session.catalog.refreshByPath(path))
      }
    }
  }

  /** Only the format knows what its options mean, so this returns true when in doubt. */
  private def mayShareData(read: FormatJob, write: FormatJob): Boolean =
    (read.options.get("path"), write.options.get("path")) match {
      case (Some(from), Some(to)) =>
        val (a, b) = (segments(from), segments(to))
        a.containsSlice(b) || b.containsSlice(a)
      case _ =>
        read.format == write.format || read.code.name == write.code.name ||
        read.options.values.exists(write.options.values.toSet)
    }

  /**
   * A path's segments up to any glob, normalised so that its relative, absolute and URI forms
   * overlap.
   */
  private def segments(path: String): Seq[String] =
    path
      .toLowerCase(Locale.ROOT)
      .split('/')
      .toSeq
      .takeWhile(!_.exists("*?[{".contains(_)))
      .foldLeft(Vector.empty[String]) {
        case (names, "..") => names.dropRight(1)
        case (names, name) => if (name.matches("\\.?|.*:")) names else names :+ name
      }
}
