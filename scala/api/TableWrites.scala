package org.apache.spark.sql.rust.api

import java.util.UUID

import org.apache.hadoop.fs.Path

import org.apache.spark.sql.{DataFrameWriter, SparkSession}
import org.apache.spark.sql.catalyst.TableIdentifier
import org.apache.spark.sql.catalyst.catalog.{CatalogTable, CatalogTableType, SessionCatalog}
import org.apache.spark.sql.connector.catalog.CatalogExtension
import org.apache.spark.sql.execution.command.DDLUtils
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.storage.{
  FileFormats,
  HadoopPaths,
  OverwriteProtocol,
  PendingWrites,
  SafeOverwrite
}
import org.apache.spark.util.Utils

/** Replaces a file-based table so that a failed write leaves its old rows in place. */
object TableWrites {

  /**
   * Implements `saveAsTable` in the mode `Overwrite`. Spark drops the table before it writes, so
   * the rows go to a temporary table first, which is then renamed. Other catalogs and formats
   * replace their own tables.
   */
  def replace(
      session: SparkSession,
      writer: DataFrameWriter[_],
      name: String,
      format: Option[String]): Unit = {
    val provider = format.getOrElse(session.sessionState.conf.defaultDataSourceName)
    def keepsFiles =
      DDLUtils.isHiveTable(Some(provider)) || FileFormats.lookUp(session, provider).isDefined
    existing(session, name).filter(_ => keepsFiles) match {
      case Some(table) => replaceViaTemporaryTable(session, writer, table)
      case None => writer.saveAsTable(name)
    }
  }

  /** The table, if it is in Spark's own catalog and no platform manages its writes. */
  private def existing(session: SparkSession, name: String): Option[CatalogTable] = {
    val state = session.sessionState
    val analyzer = state.analyzer
    def isSparksCatalog(catalog: AnyRef) = catalog.isInstanceOf[CatalogExtension] ||
      state.conf.getConfString(
        SQLConf.V2_SESSION_CATALOG_IMPLEMENTATION.key,
        "builtin") == "builtin"
    state.sqlParser.parseMultipartIdentifier(name) match {
      case analyzer.SessionCatalogAndIdentifier(catalog, id)
          if id.namespace.length == 1 && isSparksCatalog(catalog) &&
            OverwriteProtocol.isInstalled(state.conf) =>
        Some(TableIdentifier(id.name, id.namespace.headOption))
          .filter(state.catalog.tableExists)
          .map(state.catalog.getTableMetadata)
          .filter(_.storage.locationUri.isDefined)
      case _ => None
    }
  }

  private def replaceViaTemporaryTable(
      session: SparkSession,
      writer: DataFrameWriter[_],
      old: CatalogTable): Unit = {
    val catalog = session.sessionState.catalog
    val name = old.identifier
    val draft = TableIdentifier(s"draft_${UUID.randomUUID()}".replace('-', '_'), name.database)
    val draftFolder = new Path(catalog.defaultTablePath(draft))
    val fileSystem = draftFolder.getFileSystem(session.sessionState.newHadoopConf())
    def discardDraft(): Unit = SafeOverwrite.withoutInterrupt {
      catalog.dropTable(draft, ignoreIfNotExists = true, purge = false)
      fileSystem.delete(draftFolder, true)
    }

    Utils.tryWithSafeFinallyAndFailureCallbacks {
      writer.saveAsTable(draft.quotedString)
      val written = catalog.getTableMetadata(draft)
      if (written.tableType == CatalogTableType.MANAGED) {
        val folder = new Path(catalog.defaultTablePath(name))
        // Dropping the old table frees the new one's folder only if the old one manages it.
        if (old.tableType != CatalogTableType.MANAGED || new Path(old.location) != folder) {
          catalog.validateTableLocation(
            written.copy(identifier = name).withNewStorage(locationUri = None))
          fileSystem.delete(folder, false)
        }
      } else if (old.tableType == CatalogTableType.MANAGED && overlap(old, written)) {
        // Dropping a managed table deletes its folder, which now holds the new rows.
        catalog.alterTable(old.copy(tableType = CatalogTableType.EXTERNAL))
      }
    }(catchBlock = discardDraft())

    PendingWrites.runToCompletion {
      Utils.tryWithSafeFinallyAndFailureCallbacks {
        catalog.dropTable(name, ignoreIfNotExists = true, purge = false)
      }(catchBlock = discardDraft())
      try rename(catalog, draft, name)
      catch {
        case cause: Exception =>
          throw new IllegalStateException(
            s"the new rows are in the table $draft, which could not be renamed to $name: " +
              cause.getMessage,
            cause)
      }
    }
    session.catalog.refreshTable(name.quotedString)
    session.catalog.refreshByPath(new Path(catalog.getTableMetadata(name).location).toString)
  }

  /**
   * Renames a table. Without a metastore, Spark's own rename moves the folder but not the
   * partitions' locations, so this corrects them.
   */
  private def rename(catalog: SessionCatalog, from: TableIdentifier, to: TableIdentifier): Unit = {
    val table = catalog.getTableMetadata(from)
    def partitionsOf(name: TableIdentifier) =
      if (table.partitionColumnNames.nonEmpty && table.tracksPartitionsInCatalog) {
        catalog.listPartitions(name)
      } else Nil
    val locations = partitionsOf(from).map(part => part.spec -> new Path(part.location)).toMap
    catalog.renameTable(from, to)

    val folder = new Path(catalog.getTableMetadata(to).location)
    def moved(path: Path): Path =
      if (path == new Path(table.location)) folder
      else if (path.isRoot) path
      else new Path(moved(path.getParent), path.getName)
    val misplaced = partitionsOf(to).flatMap { part =>
      Some(moved(locations(part.spec))).filter(_ != new Path(part.location)).map { location =>
        part.copy(storage = part.storage.copy(locationUri = Some(location.toUri)))
      }
    }
    if (misplaced.nonEmpty) catalog.alterPartitions(to, misplaced)
  }

  private def overlap(old: CatalogTable, written: CatalogTable) = {
    val (outer, inner) = (new Path(old.location), new Path(written.location))
    outer == inner || HadoopPaths.isInside(inner, outer)
  }
}
