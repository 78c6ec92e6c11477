package org.apache.spark.sql.rust.execution.nested

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.util.{ArrayData, GenericArrayData}
import org.apache.spark.sql.rust.execution.batching.RowStore
import org.apache.spark.sql.types._

/** Reads a collection in a column as parallel arrays: a map's keys and values, for example. */
private[nested] final class CollectionReader(ordinal: Int, dataType: DataType) {
  val arrays = new Array[ArrayData](if (dataType.isInstanceOf[ArrayType]) 1 else 2)

  /** Fills `arrays`, and gives the length of the longest. A null has no elements. */
  def read(row: InternalRow): Int =
    if (row.isNullAt(ordinal)) 0
    else {
      dataType match {
        case _: ArrayType => arrays(0) = row.getArray(ordinal)
        case _: MapType =>
          val map = row.getMap(ordinal)
          arrays(0) = map.keyArray()
          arrays(1) = map.valueArray()
        case _ =>
          val both = row.getStruct(ordinal, 2)
          arrays(0) = both.getArray(0)
          arrays(1) = both.getArray(1)
      }
      math.max(arrays(0).numElements(), arrays(arrays.length - 1).numElements())
    }
}

/** Returns a lambda's variables for one element, followed by the stored row that has the element. */
private[nested] final class ElementReader(
    rows: RowStore,
    collection: CollectionReader,
    variables: Seq[ElementVariable])
    extends GroupReader {
  private val sources = variables.map(_.source).toArray
  private val types = variables.map(_.dataType).toArray
  private val values = new SpecificInternalRow(variables.map(_.dataType))
  private val parent = rows.newPointer()
  private val joined = new JoinedRow(values, parent)
  private var parentIndex = -1

  override def apply(group: Int, index: Int): InternalRow = {
    if (index == 0 || group != parentIndex) {
      collection.read(rows.point(parent, group))
      parentIndex = group
    }
    var i = 0
    while (i < sources.length) {
      if (sources(i) == collection.arrays.length) values.setInt(i, index)
      else load(i, collection.arrays(sources(i)), index)
      i += 1
    }
    joined
  }

  /** `zip_with` pads its shorter array with nulls. */
  private def load(i: Int, array: ArrayData, index: Int): Unit = {
    val dataType = types(i)
    if (index >= array.numElements() || array.isNullAt(index)) values.setNullAt(i)
    else if (dataType.isInstanceOf[LongType]) values.setLong(i, array.getLong(index))
    else if (dataType.isInstanceOf[IntegerType]) values.setInt(i, array.getInt(index))
    else if (dataType.isInstanceOf[DoubleType]) values.setDouble(i, array.getDouble(index))
    else if (dataType.isInstanceOf[FloatType]) values.setFloat(i, array.getFloat(index))
    else values.update(i, array.get(index, dataType))
  }
}

/** Collects the values of an evaluator into arrays. The common numeric types are not boxed. */
private[nested] final class ArrayCollector(values: GroupEvaluator, dataType: DataType) {
  private val ordinal = values.ordinal
  private val isUnboxed = Seq(LongType, IntegerType, DoubleType, FloatType).contains(dataType)

  def take(count: Int): ArrayData = {
    val array =
      if (isUnboxed) ArrayData.allocateArrayData(dataType.defaultSize, count.toLong, "")
      else new GenericArrayData(new Array[Any](count))
    var i = 0
    while (i < count) {
      val row = values.next()
      if (row.isNullAt(ordinal)) array.setNullAt(i)
      else if (!isUnboxed) array.update(i, InternalRow.copyValue(row.get(ordinal, dataType)))
      else if (dataType.isInstanceOf[LongType]) array.setLong(i, row.getLong(ordinal))
      else if (dataType.isInstanceOf[IntegerType]) array.setInt(i, row.getInt(ordinal))
      else if (dataType.isInstanceOf[DoubleType]) array.setDouble(i, row.getDouble(ordinal))
      else array.setFloat(i, row.getFloat(ordinal))
      i += 1
    }
    array
  }
}
