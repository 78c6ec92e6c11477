package org.apache.spark.sql.rust.arrow

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.catalyst.types._
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.types._

/**
 * The Arrow layout in which the values of a Spark type are stored.
 *
 * We write and read batches ourselves, because Arrow Java checks bounds for each value and differs
 * between Spark versions. `docs/protocol.md` has the format.
 */
private[rust] sealed abstract class Layout(val children: Seq[DataType] = Nil)

private[rust] object Layout {
  val Alignment = 16

  case object Void extends Layout
  case object Bits extends Layout
  sealed abstract class Fixed(val width: Int) extends Layout
  case object Int8 extends Fixed(1)
  case object Int16 extends Fixed(2)
  case object Int32 extends Fixed(4)
  case object Int64 extends Fixed(8)
  case object Float32 extends Fixed(4)
  case object Float64 extends Fixed(8)
  case object MonthDayNano extends Fixed(16)
  final case class Decimal128(precision: Int, scale: Int) extends Fixed(16)
  final case class Variable(isText: Boolean) extends Layout
  final case class ListOf(element: DataType) extends Layout(Seq(element))
  final case class MapOf(key: DataType, value: DataType) extends Layout(Seq(key, value))
  final case class Struct(fields: Seq[DataType], get: (SpecializedGetters, Int) => InternalRow)
      extends Layout(fields)

  def apply(dataType: DataType): Layout = dataType match {
    case udt: UserDefinedType[_] => apply(udt.sqlType)
    case NullType => Void
    case BooleanType => Bits
    case CalendarIntervalType => MonthDayNano
    case decimal: DecimalType => Decimal128(decimal.precision, decimal.scale)
    case _: StringType | _: CharType | _: VarcharType => Variable(isText = true)
    case BinaryType => Variable(isText = false)
    case array: ArrayType => ListOf(array.elementType)
    case map: MapType => MapOf(map.keyType, map.valueType)
    case struct: StructType => Struct(struct.map(_.dataType), _.getStruct(_, struct.length))
    case _ if Shim.variantAsStruct.isDefinedAt(dataType) =>
      Struct(Seq(BinaryType, BinaryType), Shim.variantAsStruct(dataType))
    case _ =>
      PhysicalDataType(dataType) match {
        case PhysicalByteType => Int8
        case PhysicalShortType => Int16
        case PhysicalIntegerType => Int32
        case PhysicalLongType => Int64
        case PhysicalFloatType => Float32
        case PhysicalDoubleType => Float64
        case _ =>
          throw new UnsupportedOperationException(
            s"values of type ${dataType.sql} can't pass to or from Rust; convert them to another " +
              "type first")
      }
  }

  /** Rounds a buffer's size up to the alignment. */
  def padded(bytes: Long): Long = (bytes + Alignment - 1) & -Alignment.toLong
}
