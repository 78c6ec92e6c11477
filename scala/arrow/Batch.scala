package org.apache.spark.sql.rust.arrow

import java.nio.{ByteBuffer, ByteOrder}

import scala.jdk.CollectionConverters._

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{BoundReference, UnsafeProjection}
import org.apache.spark.sql.rust.common.Bytes
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.{ColumnarBatch, ColumnVector}

/** Converts between Spark's rows and encoded batches. `docs/protocol.md` has the format. */
private[rust] object Batch {

  /** Encodes rows as batches. A batch ends with the row that takes it to either limit. */
  def encode(
      rows: Iterator[InternalRow],
      types: Seq[DataType],
      maxRows: Int,
      maxBytes: Long): Iterator[Array[Byte]] = new Iterator[Array[Byte]] {
    private val writer = new BatchWriter(types)
    private val out = new Bytes

    def hasNext: Boolean = rows.hasNext

    def next(): Array[Byte] = {
      var count = 0
      while (count < maxRows && (count == 0 || writer.sizeInBytes < maxBytes) && rows.hasNext) {
        writer.append(rows.next())
        count += 1
      }
      out.size = 0
      writer.drainTo(count, out)
      out.toArray
    }
  }

  /** Decodes without copying, so the result is valid only while the array of `in` is unchanged. */
  def decode(in: ByteBuffer, types: Seq[DataType]): ColumnarBatch = {
    val rows = in.order(ByteOrder.LITTLE_ENDIAN).getInt()
    val columns = in.getInt()
    in.getLong()
    require(columns == types.length, s"a batch has $columns columns, and not ${types.length}")
    val vectors = types.map(new ArrowVector(_, in))
    require(vectors.forall(_.length == rows), "the columns of a batch differ in length")
    new ColumnarBatch(vectors.toArray[ColumnVector], rows)
  }

  /** Decodes batches into rows. The iterator reuses one row object, so copy a row to keep it. */
  def decodeRows(batches: Iterator[Array[Byte]], types: Seq[DataType]): Iterator[InternalRow] = {
    val toUnsafe = unsafeProjection(types)
    batches.flatMap(bytes =>
      decode(ByteBuffer.wrap(bytes), types).rowIterator.asScala.map(toUnsafe))
  }

  def unsafeProjection(types: Seq[DataType]): UnsafeProjection =
    UnsafeProjection.create(types.zipWithIndex.map { case (t, i) => BoundReference(i, t, true) })
}
