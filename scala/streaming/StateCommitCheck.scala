package org.apache.spark.sql.rust.streaming

import java.io.FileNotFoundException

import org.apache.hadoop.fs.Path

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.DataFrame
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.execution.{LogicalRDD, SparkPlan, SQLExecution}
import org.apache.spark.sql.rust.backend.RustCallbackException
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.util.CompletionIterator

/**
 * Fails a micro-batch whose `foreach_batch` function left state uncommitted.
 *
 * A stateful operator commits a partition's state only when its last row is read. Before Spark 4.1
 * the batch is marked as done regardless, and the checkpoint then names state that does not exist.
 */
private[rust] object StateCommitCheck {

  /** One operator's folder in the checkpoint, and the version that this batch must write there. */
  private final case class Store(folder: Path, partitions: Int, version: Long)

  /**
   * Passes the rows of `batch` to `sink`, and then checks the state. It runs on the query's thread.
   */
  def around(batch: DataFrame, id: Long)(sink: DataFrame => Unit): Unit = {
    val (session, stores) = (batch.sparkSession, storesOfRunningBatch(batch))
    batch.queryExecution.logical match {
      case scan: LogicalRDD if stores.nonEmpty =>
        val finished = session.sparkContext.collectionAccumulator[Int]
        val watched = scan.rdd.mapPartitionsWithIndexInternal { (partition, rows) =>
          CompletionIterator[InternalRow, Iterator[InternalRow]](rows, finished.add(partition))
        }
        sink(Shim.ofRows(session, withRdd(scan, watched)))
        // State below a shuffle is saved by any action, so a partial read alone proves nothing.
        val isFullyRead = finished.value.stream.distinct.count == watched.getNumPartitions
        if (!isFullyRead && !stores.forall(isSaved(batch, _))) throw unsaved(id)
      case _ => sink(batch)
    }
  }

  /**
   * Replaces the scan's RDD. It can't call `copy`, whose parameters differ between Spark versions.
   */
  private def withRdd(scan: LogicalRDD, rdd: RDD[InternalRow]) = {
    val fields = scan.productIterator.map(field => if (field == scan.rdd) rdd else field)
    scan.makeCopy(fields.map(_.asInstanceOf[AnyRef]).toArray)
  }

  private def storesOfRunningBatch(batch: DataFrame): Seq[Store] = {
    val id = batch.sparkSession.sparkContext.getLocalProperty(SQLExecution.EXECUTION_ID_KEY)
    val plan = SQLExecution.getQueryExecution(id.toLong).executedPlan
    plan.flatMap(storeOf).groupBy(_.folder).values.map(_.head).toVector
  }

  /**
   * Finds an operator's store by reflection, since Spark 4.1 moved the stateful operators to
   * another package.
   */
  private def storeOf(operator: SparkPlan): Option[Store] =
    operator.productIterator.collectFirst {
      case Some(info: AnyRef) if info.getClass.getSimpleName == "StatefulOperatorStateInfo" =>
        def field(name: String) = info.getClass.getMethod(name).invoke(info).toString
        Store(
          new Path(field("checkpointLocation"), field("operatorId")),
          operator.children.head.outputPartitioning.numPartitions,
          field("storeVersion").toLong + 1)
    }

  /**
   * Whether every partition has a file for the version. Each state store provider names that file
   * after the version, and a join has a subfolder for each of its stores.
   */
  private def isSaved(batch: DataFrame, store: Store): Boolean = {
    val fileSystem = store.folder.getFileSystem(batch.sparkSession.sessionState.newHadoopConf())
    def hasVersion(folder: Path): Boolean = {
      val (folders, found) = fileSystem.listStatus(folder).partition(_.isDirectory)
      found.exists(_.getPath.getName.matches(s"${store.version}[._].*")) ||
      folders.exists(inner => hasVersion(inner.getPath))
    }
    try Range(0, store.partitions).forall(i => hasVersion(new Path(store.folder, i.toString)))
    catch { case _: FileNotFoundException => false }
  }

  private def unsaved(id: Long) = new RustCallbackException(
    s"`foreach_batch` did not read batch $id to its end, so the query's state was not saved and " +
      "the batch does not count as done. `is_empty`, `first`, `show` and `limit` read only a part, " +
      "and Spark skips a join with an empty side and a write in the mode `Ignore`: also write the whole batch, to the format `noop` if its rows are not wanted",
    null
  )
}
