package org.apache.spark.sql.rust.arrow

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow
import org.apache.spark.sql.catalyst.util.{ArrayBasedMapData, ArrayData, GenericArrayData, MapData}
import org.apache.spark.sql.types._

/** Copies Catalyst's internal values out of the buffers that batches and rows reuse. */
private[rust] object InternalValues {

  /**
   * Returns a copy that shares no buffer with `value`, in the classes that Spark's own literals
   * use.
   */
  def deepCopy(value: Any, dataType: DataType): Any = (value, dataType) match {
    case (_, udt: UserDefinedType[_]) => deepCopy(value, udt.sqlType)
    case (row: InternalRow, struct: StructType) =>
      new GenericInternalRow(Array.tabulate[Any](struct.length) { i =>
        val field = struct(i).dataType
        deepCopy(InternalRow.getAccessor(field)(row, i), field)
      })
    case (items: ArrayData, array: ArrayType) => copyArray(items, array.elementType)
    case (entries: MapData, map: MapType) =>
      new ArrayBasedMapData(
        copyArray(entries.keyArray(), map.keyType),
        copyArray(entries.valueArray(), map.valueType))
    case _ => InternalRow.copyValue(value)
  }

  private def copyArray(items: ArrayData, element: DataType): ArrayData = {
    val get = InternalRow.getAccessor(element)
    new GenericArrayData(
      Array.tabulate[Any](items.numElements())(i => deepCopy(get(items, i), element)))
  }
}
