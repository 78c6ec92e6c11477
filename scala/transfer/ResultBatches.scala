package org.apache.spark.sql.rust.transfer

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{BindReferences, Expression}
import org.apache.spark.sql.execution.{
  ColumnarToRowExec,
  InputAdapter,
  SparkPlan,
  WholeStageCodegenExec
}
import org.apache.spark.sql.rust.arrow.Batch
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.rust.execution.batching.InputWriter
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.ColumnarBatch

/** Encodes a query's result for the app. */
private[rust] object ResultBatches {
  private val MostRows = 1 << 16
  private val MostBytes = 8L << 20

  def ofRows(rows: Iterator[InternalRow], types: Seq[DataType]): Iterator[Array[Byte]] =
    Batch.encode(rows, types, MostRows, MostBytes)

  /** The executors do the work. If the plan ends in vectors, they never become rows. */
  def ofPlan(plan: SparkPlan, types: Seq[DataType]): RDD[Array[Byte]] = plan match {
    case WholeStageCodegenExec(ColumnarToRowExec(InputAdapter(vectors))) =>
      val columns =
        BindReferences.bindReferences[Expression](vectors.output, vectors.output).toVector
      vectors.executeColumnar().mapPartitionsInternal(new OfVectors(_, columns))
    case _ => plan.execute().mapPartitionsInternal(ofRows(_, types))
  }

  private final class OfVectors(batches: Iterator[ColumnarBatch], columns: Seq[Expression])
      extends Iterator[Array[Byte]] {
    private val writer = new InputWriter(columns, 0)
    private val out = new Bytes
    private var batch: ColumnarBatch = _
    private var position = 0
    private var end = 0

    override def hasNext: Boolean = {
      while (position == end && batches.hasNext) {
        batch = batches.next()
        position = 0
        end = batch.numRows
      }
      position < end
    }

    override def next(): Array[Byte] = {
      var rows = 0
      while ((rows == 0 || rows < MostRows && writer.pendingBytes < MostBytes) && hasNext) {
        val start = position
        position = writer.appendFrom(batch, start, MostBytes)
        rows += position - start
      }
      out.size = 0
      writer.drainTo(rows, out)
      out.toArray
    }
  }
}
