package org.apache.spark.sql.rust

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow
import org.apache.spark.sql.catalyst.util.{ArrayBasedMapData, ArrayData, GenericArrayData, MapData}
import org.apache.spark.sql.types._

private[rust] object Values {

  /** A copy that shares no buffer with `value`, in the classes that Spark's own literals have. */
  def plain(value: Any, dataType: DataType): Any = (value, dataType) match {
    case (_, udt: UserDefinedType[_]) => plain(value, udt.sqlType)
    case (row: InternalRow, struct: StructType) =>
      new GenericInternalRow(Array.tabulate[Any](struct.length) { i =>
        val field = struct(i).dataType
        plain(InternalRow.getAccessor(field)(row, i), field)
      })
    case (items: ArrayData, array: ArrayType) => plainArray(items, array.elementType)
    case (entries: MapData, map: MapType) =>
      new ArrayBasedMapData(
        plainArray(entries.keyArray(), map.keyType),
        plainArray(entries.valueArray(), map.valueType))
    case _ => InternalRow.copyValue(value)
  }

  private def plainArray(items: ArrayData, element: DataType): ArrayData = {
    val get = InternalRow.getAccessor(element)
    new GenericArrayData(
      Array.tabulate[Any](items.numElements())(i => plain(get(items, i), element)))
  }
}
