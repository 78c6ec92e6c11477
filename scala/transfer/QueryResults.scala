package org.apache.spark.sql.rust.transfer

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.Dataset
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.execution.{QueryExecution, SQLExecution}

/** Encoded batches on their way to the app. */
trait Batches {

  /** Returns the next batch, or null at the end. It must not be called after that. */
  def next(): Array[Byte]
}

/** Batches that are all on the driver already. */
private final class CollectedBatches(batches: Iterator[Array[Byte]]) extends Batches {
  override def next(): Array[Byte] = synchronized(if (batches.hasNext) batches.next() else null)
}

/** Runs a query and encodes its result for the app. */
private[spark] object QueryResults {

  /**
   * Fetches the whole result to the driver before it returns, so that a failed query yields no
   * rows.
   */
  def collect(frame: Dataset[_]): Batches = {
    val query = frame.queryExecution
    new CollectedBatches(SQLExecution.withNewExecutionId(query, Some("collect")) {
      query.executedPlan.resetMetrics()
      query.optimizedPlan match {
        // Spark's own collect reads only the partitions that these need.
        case _: GlobalLimit | _: Offset => encodedOnDriver(query)
        case _ => batchesOf(query)(rdd => draining(rdd.collect()))
      }
    })
  }

  /** Returns a query's encoded batches. `fetch` runs the jobs, if the rows are on the executors. */
  def batchesOf(query: QueryExecution)(
      fetch: RDD[Array[Byte]] => Iterator[Array[Byte]]): Iterator[Array[Byte]] =
    query.optimizedPlan match {
      case _: LocalRelation | _: CommandResult | _: Tail => encodedOnDriver(query)
      case _ => fetch(ResultBatches.ofPlan(query.executedPlan, typesOf(query)))
    }

  private def encodedOnDriver(query: QueryExecution) =
    ResultBatches.ofRows(query.executedPlan.executeCollect().iterator, typesOf(query))

  private def typesOf(query: QueryExecution) = query.analyzed.output.map(_.dataType).toVector

  /**
   * Iterates over the batches, and clears each entry so that its memory is freed once it is sent.
   */
  private def draining(all: Array[Array[Byte]]) = all.indices.iterator.map { i =>
    val batch = all(i)
    all(i) = null
    batch
  }
}
