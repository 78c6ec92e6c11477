package org.apache.spark.sql.rust

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.{Column, DataFrame, Dataset, SparkSession}
import org.apache.spark.sql.catalyst.expressions.Literal
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.catalyst.util.CharVarcharUtils
import org.apache.spark.sql.execution.{LogicalRDD, QueryExecution, SQLExecution}
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.execution.batching.ResultBatches
import org.apache.spark.sql.types.{DataType, StructType}

/** Encoded batches on their way to the app. */
trait Batches {

  /** Null at the end, after which it is not called again. */
  def next(): Array[Byte]
}

private final class CollectedBatches(batches: Iterator[Array[Byte]]) extends Batches {
  override def next(): Array[Byte] = synchronized(if (batches.hasNext) batches.next() else null)
}

/** Moves data between the app and the driver. */
object Transfer {

  /** Up to this size, data from the app is part of the plan, where the optimiser can see it. */
  private val LocalBytes = 4L << 20

  /** The whole result is on the driver before any of it is given, so a failure gives no rows. */
  def collect(frame: Dataset[_]): Batches = {
    val query = frame.queryExecution
    new CollectedBatches(SQLExecution.withNewExecutionId(query, Some("collect")) {
      query.executedPlan.resetMetrics()
      query.optimizedPlan match {
        // Spark's own collect reads only the partitions that these need.
        case _: GlobalLimit | _: Offset => encodedOnDriver(query)
        case _ => batchesOf(query)(rdd => emptying(rdd.collect()))
      }
    })
  }

  /** Runs a job for each partition, when its first batch is asked for. */
  def stream(frame: Dataset[_]): Batches = new QueryIterator(frame.queryExecution)

  /** `fetch` runs the jobs of a query whose rows are on the executors. */
  private[rust] def batchesOf(query: QueryExecution)(
      fetch: RDD[Array[Byte]] => Iterator[Array[Byte]]): Iterator[Array[Byte]] =
    query.optimizedPlan match {
      case _: LocalRelation | _: CommandResult | _: Tail => encodedOnDriver(query)
      case _ => fetch(ResultBatches.ofPlan(query.executedPlan, typesOf(query)))
    }

  private def encodedOnDriver(query: QueryExecution) =
    ResultBatches.ofRows(query.executedPlan.executeCollect().iterator, typesOf(query))

  private def typesOf(query: QueryExecution) = query.analyzed.output.map(_.dataType).toVector

  /** Lets go of each batch as it is sent. */
  private def emptying(all: Array[Array[Byte]]) = all.indices.iterator.map { i =>
    val batch = all(i)
    all(i) = null
    batch
  }

  def createDataFrame(
      session: SparkSession,
      schemaJson: String,
      batches: Seq[Array[Byte]]): DataFrame = {
    val declared = DataType.fromJson(schemaJson).asInstanceOf[StructType]
    val schema = CharVarcharUtils.failIfHasCharVarchar(declared).asInstanceOf[StructType]
    val types = schema.map(_.dataType).toVector
    val output = DataTypeUtils.toAttributes(schema)
    val context = session.sparkContext
    val plan = if (batches.map(_.length.toLong).sum <= LocalBytes) {
      LocalRelation(output, Batch.decodeRows(batches.iterator, types).map(_.copy()).toVector)
    } else {
      // Broadcast, the batches stay out of the tasks, whose size Spark limits.
      val parts = context.parallelize(batches.map(context.broadcast(_)), batches.length)
      val rows = parts.mapPartitionsInternal(part => Batch.decodeRows(part.map(_.value), types))
      LogicalRDD(output, rows)(
        Shim.ofRows(session, LocalRelation(output)).queryExecution.sparkSession)
    }
    Shim.ofRows(session, plan)
  }

  def literal(typeJson: String, batch: Array[Byte]): Column = {
    val dataType = DataType.fromJson(typeJson)
    val row = Batch.decodeRows(Iterator(batch), Seq(dataType)).next()
    Shim.column(Literal(Values.plain(row.get(0, dataType), dataType), dataType))
  }
}
