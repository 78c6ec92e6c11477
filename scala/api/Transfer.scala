package org.apache.spark.sql.rust.api

import org.apache.spark.sql.{Column, DataFrame, Dataset, SparkSession}
import org.apache.spark.sql.catalyst.expressions.Literal
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.catalyst.util.CharVarcharUtils
import org.apache.spark.sql.execution.LogicalRDD
import org.apache.spark.sql.rust.arrow.{Batch, InternalValues}
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.rust.transfer.{Batches, Observer, QueryIterator, QueryResults}
import org.apache.spark.sql.types.{DataType, StructType}

/** Moves data between the app and the driver. */
object Transfer {

  /** Up to this size, data from the app is part of the plan, where the optimiser can see it. */
  private val MaxLocalRelationBytes = 4L << 20

  def collect(frame: Dataset[_]): Batches = QueryResults.collect(frame)

  def newObserver(session: SparkSession): Observer = new Observer(session)

  /** Returns batches lazily. Each partition's job runs when its first batch is asked for. */
  def stream(frame: Dataset[_]): Batches = new QueryIterator(frame.queryExecution)

  /** Makes a frame of encoded batches from the app. */
  def createDataFrame(
      session: SparkSession,
      schemaJson: String,
      batches: Seq[Array[Byte]]): DataFrame = {
    val declared = DataType.fromJson(schemaJson).asInstanceOf[StructType]
    val schema = CharVarcharUtils.failIfHasCharVarchar(declared).asInstanceOf[StructType]
    val types = schema.map(_.dataType).toVector
    val output = DataTypeUtils.toAttributes(schema)
    val context = session.sparkContext
    val plan = if (batches.map(_.length.toLong).sum <= MaxLocalRelationBytes) {
      LocalRelation(output, Batch.decodeRows(batches.iterator, types).map(_.copy()).toVector)
    } else {
      // The batches are broadcast to keep them out of the tasks, whose size Spark limits.
      val parts = context.parallelize(batches.map(context.broadcast(_)), batches.length)
      val rows = parts.mapPartitionsInternal(part => Batch.decodeRows(part.map(_.value), types))
      LogicalRDD(output, rows)(
        Shim.ofRows(session, LocalRelation(output)).queryExecution.sparkSession)
    }
    Shim.ofRows(session, plan)
  }

  /** Makes a literal of the only value in an encoded batch. */
  def literal(typeJson: String, batch: Array[Byte]): Column = {
    val dataType = DataType.fromJson(typeJson)
    val row = Batch.decodeRows(Iterator(batch), Seq(dataType)).next()
    Shim.column(Literal(InternalValues.deepCopy(row.get(0, dataType), dataType), dataType))
  }
}
