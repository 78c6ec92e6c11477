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
  private val MaxRows = 1 << 16
  private val MaxBytes = 8L << 20

  def ofRows(rows: Iterator[InternalRow], types: Seq[DataType]): Iterator[Array[Byte]] =
    Batch.encode(rows, types, MaxRows, MaxBytes)

  /** Encodes on the executors. If the plan's output is columnar, it is never converted to rows. */
  def ofPlan(plan: SparkPlan, types: Seq[DataType]): RDD[Array[Byte]] = plan match {
    case WholeStageCodegenExec(ColumnarToRowExec(InputAdapter(vectors))) =>
      val columns =
        BindReferences.bindReferences[Expression](vectors.output, vectors.output).toVector
      vectors.executeColumnar().mapPartitionsInternal(new ColumnarEncoder(_, columns))
    case _ => plan.execute().mapPartitionsInternal(ofRows(_, types))
  }

  /** Encodes columnar batches, merging or splitting them to the limits above. */
  private final class ColumnarEncoder(batches: Iterator[ColumnarBatch], columns: Seq[Expression])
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
      while ((rows == 0 || rows < MaxRows && writer.pendingBytes < MaxBytes) && hasNext) {
        val start = position
        position = writer.appendFrom(batch, start, MaxBytes)
        rows += position - start
      }
      out.size = 0
      writer.drainTo(rows, out)
      out.toArray
    }
  }
}
