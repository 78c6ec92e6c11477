package org.apache.spark.sql.rust.storage

import org.apache.hadoop.fs.{FileSystem, Path}

import org.apache.spark.internal.io.FileCommitProtocol
import org.apache.spark.sql.SaveMode
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.execution.datasources._
import org.apache.spark.sql.execution.datasources.jdbc.{JDBCRelation, JdbcRelationProvider}
import org.apache.spark.sql.rust.common.RustConf
import org.apache.spark.sql.sources.BaseRelation
import org.apache.spark.util.Utils

/**
 * Refuses an overwrite that would delete its own query's input before reading it. That happens with
 * a JDBC table, and with files whose commit protocol or committer deletes the old output first.
 */
private[rust] object RefuseSelfOverwrite extends Rule[LogicalPlan] {

  /**
   * A write option that tells [[OverwriteProtocol]] that the query reads its target. The protocol
   * must decide, because the committer is known only once the job starts.
   */
  val ReadsTarget: String = RustConf.WriteReadsTarget

  def refusal(target: Any): Exception = new IllegalArgumentException(
    s"the query reads $target, which this overwrite would delete first; write somewhere else, or " +
      "call `checkpoint` on the frame before writing it")

  override def apply(plan: LogicalPlan): LogicalPlan = plan match {
    case write: InsertIntoHadoopFsRelationCommand if replacesItsInput(write) =>
      if (deletesFirst(conf.fileCommitProtocolClass)) throw refusal(write.outputPath)
      write.copy(options = write.options + (ReadsTarget -> "true"))
    case write: SaveIntoDataSourceCommand
        if write.mode == SaveMode.Overwrite && write.dataSource
          .isInstanceOf[JdbcRelationProvider] =>
      val read = relations(write.query).collect { case source: JDBCRelation => source.jdbcOptions }
      for (table <- write.options.get("dbtable"); source <- read) {
        val isSameDatabase = Seq("url", "user").forall { key =>
          write.options.get(key) == source.parameters.get(key)
        }
        if (isSameDatabase && source.tableOrQuery.equalsIgnoreCase(table.trim)) {
          throw refusal(s"the table $table")
        }
      }
      plan
    case _ => plan
  }

  private def relations(query: LogicalPlan): Seq[BaseRelation] =
    query.collectWithSubqueries { case source: LogicalRelation => source.relation }

  private def replacesItsInput(write: InsertIntoHadoopFsRelationCommand) =
    write.mode == SaveMode.Overwrite && write.staticPartitions.isEmpty &&
      !write.dynamicPartitionOverwrite && relations(write.query).exists {
        case files: HadoopFsRelation =>
          files.location.rootPaths.exists { input =>
            input == write.outputPath || HadoopPaths.isInside(input, write.outputPath)
          }
        case _ => false
      }

  /** A protocol that overrides `deleteWithJob` is trusted to delete at a safe time. */
  private def deletesFirst(protocol: String) = Utils
    .classForName[AnyRef](protocol)
    .getMethod("deleteWithJob", classOf[FileSystem], classOf[Path], classOf[Boolean])
    .getDeclaringClass == classOf[FileCommitProtocol]
}
