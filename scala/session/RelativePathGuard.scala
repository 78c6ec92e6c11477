package org.apache.spark.sql.rust.session

import java.lang.reflect.{InvocationHandler, InvocationTargetException, Method, Proxy}
import java.net.URI
import java.util.Locale

import scala.collection.mutable
import scala.util.matching.Regex

import org.apache.spark.sql.{SparkSession, SparkSessionExtensions}
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation
import org.apache.spark.sql.catalyst.catalog.{CatalogTable, CatalogTableType}
import org.apache.spark.sql.catalyst.expressions.Literal
import org.apache.spark.sql.catalyst.parser.ParserInterface
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.execution.command._
import org.apache.spark.sql.execution.datasources._
import org.apache.spark.sql.execution.datasources.jdbc.JDBCRelation
import org.apache.spark.sql.rust.storage.HadoopPaths
import org.apache.spark.sql.rust.worker.AppEnvironment

/**
 * Guards the SQL of an app whose working folder or environment is not the JVM's, as on a debug
 * backend. Spark resolves a relative path in SQL against the JVM's folder, where a write could
 * replace unrelated files, so such a path is refused.
 */
private[rust] object RelativePathGuard {
  private val FileFormats =
    Set("avro", "binaryfile", "csv", "json", "orc", "parquet", "text", "xml")
  private val Variable = "\\$\\{env:(\\w+)}".r

  /** The URL of an embedded database whose file is named by a relative path. */
  private val RelativeDatabase =
    "(?s)jdbc:(?:derby|duckdb|h2|sqlite):(?:file:)?([^/~;?:][^;?:]*)(?:[;?].*)?".r

  def install(extensions: SparkSessionExtensions): Unit = {
    extensions.injectParser(guardedParser)
    extensions.injectCheckRule(_ => checkWarehouse)
    extensions.injectCheckRule(_ => checkDatabaseFiles)
  }

  /**
   * Wraps the parser, because analysis has already made paths absolute. It is a dynamic proxy,
   * since the parser's methods differ between Spark versions.
   */
  private def guardedParser(session: SparkSession, parser: ParserInterface): ParserInterface = {
    val handler = new InvocationHandler {
      override def invoke(proxy: AnyRef, method: Method, passed: Array[AnyRef]): AnyRef = {
        val app = AppEnvironment.current
        val arguments = Option(passed).getOrElse(Array.empty[AnyRef]).map {
          case sql: String => app.fold(sql)(withVariables(sql, _, session))
          case other => other
        }
        val parsed =
          try method.invoke(parser, arguments: _*)
          catch { case error: InvocationTargetException => throw error.getCause }
        app.filter(_.hasOtherFolder).foreach(checkPaths(parsed, _, session))
        parsed
      }
    }
    val interface = classOf[ParserInterface]
    interface.cast(Proxy.newProxyInstance(interface.getClassLoader, Array(interface), handler))
  }

  /** Substitutes the app's variables for `${env:NAME}`. Spark would use the JVM's. */
  private def withVariables(sql: String, app: AppEnvironment, session: SparkSession): String =
    app.variables.filter(_ => session.sessionState.conf.variableSubstituteEnabled).fold(sql) {
      own =>
        // As in Spark, a variable that is not set gives the empty string.
        Variable
          .replaceAllIn(sql, found => Regex.quoteReplacement(own.getOrElse(found.group(1), "")))
    }

  private def checkPaths(parsed: Any, app: AppEnvironment, session: SparkSession): Unit = {
    def check(path: String, isLocal: Boolean): Unit = {
      def defaultIsLocal = HadoopPaths.resolve(session, app.folder.getPath, path) != path
      if (HadoopPaths.isRelative(path) && (isLocal || defaultIsLocal)) refuse(path, "SQL", app)
    }
    def isFileFormat(name: String) = FileFormats(name.toLowerCase(Locale.ROOT))
    def checkName(name: Any): Unit = name match {
      case Seq(format: String, path: String)
          if isFileFormat(format) && !session.sessionState.catalog.databaseExists(format) =>
        check(path, isLocal = false)
      case _ =>
    }
    def checkOptions(format: Option[String], options: Iterable[(String, Any)]): Unit =
      if (format.forall(name => isFileFormat(name) || name.equalsIgnoreCase("delta"))) {
        options.filter(_._1.equalsIgnoreCase("path")).map(_._2).foreach {
          case Literal(path, _) => check(String.valueOf(path), isLocal = false)
          case path => check(path.toString, isLocal = false)
        }
      }
    def text(uri: URI) = if (uri.getScheme == "file") uri.getSchemeSpecificPart else uri.toString

    checkName(parsed)
    allObjectsIn(parsed).foreach {
      case relation: UnresolvedRelation => checkName(relation.multipartIdentifier)
      case write: InsertIntoDir =>
        write.storage.locationUri.foreach(uri => check(text(uri), write.isLocal))
      case table: UnresolvedTableSpec =>
        table.location.foreach(check(_, isLocal = false))
        checkOptions(table.provider, table.optionExpression.options)
      case view: CreateTempViewUsing => checkOptions(Some(view.provider), view.options)
      case load: LoadData if load.isLocal => check(load.path, isLocal = true)
      case add: AddFilesCommand => add.paths.foreach(check(_, isLocal = true))
      case add: AddJarsCommand => add.paths.foreach(check(_, isLocal = true))
      case add: AddArchivesCommand => add.paths.foreach(check(_, isLocal = true))
      case _ =>
    }
  }

  private def checkDatabaseFiles(plan: LogicalPlan): Unit =
    AppEnvironment.current.filter(_.hasOtherFolder).foreach { app =>
      val urls = plan.flatMap {
        case save: SaveIntoDataSourceCommand => save.options.get("url").toSeq
        case read: LogicalRelation =>
          Seq(read.relation).collect { case table: JDBCRelation => table.jdbcOptions.url }
        case _ => Nil
      }
      urls.collect { case RelativeDatabase(path) => path }.foreach(refuse(_, "a JDBC URL", app))
    }

  private def refuse(path: String, where: String, app: AppEnvironment): Nothing =
    throw new IllegalArgumentException(
      s"the relative path `$path` in $where would start at the JVM's folder " +
        s"${sys.props("user.dir")}, and not at the app's; write it as `${app.folder}/$path`, " +
        "or start the debug backend or spark-submit in the app's folder")

  /**
   * Returns every object in a plan's fields, at any depth. Its `children` leave out subqueries,
   * CTEs and the target of a write.
   */
  private def allObjectsIn(root: Any): Seq[Any] = {
    val objects = mutable.ArrayBuffer[Any](root)
    var next = 0
    while (next < objects.size) {
      objects(next) match {
        case items: Iterable[_] => objects ++= items
        case node: Product => objects ++= node.productIterator
        case _ =>
      }
      next += 1
    }
    objects.toSeq
  }

  /**
   * Refuses to create a managed table in another app's warehouse. Concurrent apps share the
   * warehouse of the one that started first.
   */
  private def checkWarehouse(plan: LogicalPlan): Unit = {
    val usesWarehouse = plan.isInstanceOf[Command] && plan.productIterator.exists {
      case table: CatalogTable => table.tableType == CatalogTableType.MANAGED
      case Some(table: CatalogTable) => table.tableType == CatalogTableType.MANAGED
      case table: TableSpec => table.location.isEmpty && table.provider.contains("delta")
      case _ => false
    }
    if (usesWarehouse && AppEnvironment.current.exists(_.hasForeignWarehouse))
      throw CatalogStorage.inUse("warehouse")
  }
}
