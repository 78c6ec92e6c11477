package org.apache.spark.sql.rust.arrow

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.execution.vectorized.WritableColumnVector
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.vectorized.ColumnVector

/** Writes structs, and the types that are sent as one, such as variants. */
private final class StructWriter(
    fields: Array[ArrayWriter],
    get: (SpecializedGetters, Int) => SpecializedGetters)
    extends ArrayWriter(fields) {
  protected def putPlaceholder(): Unit = fields.foreach(_.appendNull())

  protected def putValue(from: SpecializedGetters, i: Int): Unit = {
    val struct = get(from, i)
    var field = 0
    while (field < fields.length) {
      fields(field).append(struct, field)
      field += 1
    }
  }

  /**
   * Under a null struct the fields may hold garbage, so they are copied by runs of non-null rows.
   */
  override def appendRange(vector: ColumnVector, start: Int, count: Int): Unit =
    if (!vector.isInstanceOf[WritableColumnVector] || !vector.dataType.isInstanceOf[StructType]) {
      super.appendRange(vector, start, count)
    } else {
      val until = start + count
      var row = start
      while (row < until) {
        var end = if (vector.hasNull) row else until
        while (end < until && !vector.isNullAt(end)) end += 1
        var field = 0
        while (field < fields.length && end > row) {
          fields(field).appendRange(vector.getChild(field), row, end - row)
          field += 1
        }
        length += end - row
        if (end < until) appendNull()
        row = end + 1
      }
    }
}
