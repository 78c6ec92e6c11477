package org.apache.spark.sql.rust.execution.scalar

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.{CodegenContext, CodeGenerator, ExprCode}
import org.apache.spark.sql.catalyst.util.{ArrayBasedMapData, ArrayData, GenericArrayData, MapData}
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.worker.RustFunctionException
import org.apache.spark.sql.types._

/**
 * A cast that fails on any value that it would change, with ANSI mode on or off. Spark's own cast
 * truncates fractions and times of day, and without ANSI mode it also wraps around or returns null.
 *
 * @param receiver
 *   describes what needs the value, such as a function's argument, for the error
 * @param zone
 *   the session's time zone
 */
final case class ExactCast(child: Expression, dataType: DataType, receiver: String, zone: String)
    extends UnaryExpression {

  override def sql: String = child.sql
  override def toString: String = s"exact_cast($child as ${dataType.simpleString})"

  @transient private lazy val conversion = between(child.dataType, dataType)

  /** Generated code calls this. */
  def convert(value: Any): Any = conversion(value)

  override protected def nullSafeEval(value: Any): Any = convert(value)

  override protected def doGenCode(context: CodegenContext, code: ExprCode): ExprCode = {
    val cast = context.addReferenceObj("exactCast", this)
    val from = CodeGenerator.boxedType(child.dataType)
    val to = CodeGenerator.boxedType(dataType)
    defineCodeGen(context, code, value => s"($to) $cast.convert(($from) $value)")
  }

  /** Converts a value that is not null. */
  private def between(from: DataType, to: DataType): Any => Any = (from, to) match {
    case (a: ArrayType, b: ArrayType) =>
      val convertAll = elements(a.elementType, b.elementType)
      array => convertAll(array.asInstanceOf[ArrayData])
    case (a: MapType, b: MapType) =>
      val (keys, values) = (elements(a.keyType, b.keyType), elements(a.valueType, b.valueType))
      value => {
        val map = value.asInstanceOf[MapData]
        new ArrayBasedMapData(keys(map.keyArray()), values(map.valueArray()))
      }
    case _ if DataType.equalsIgnoreNullability(from, to) => identity
    case _ =>
      val convertOrNull = ExactConversions.between(from, to, zone)
      value => {
        val converted = convertOrNull(value)
        if (converted == null) refuse(value, from, to) else converted
      }
  }

  private def elements(from: DataType, to: DataType): ArrayData => ArrayData = {
    val (get, convertOne) = (InternalRow.getAccessor(from), between(from, to))
    array =>
      new GenericArrayData(Array.tabulate[Any](array.numElements()) { i =>
        if (array.isNullAt(i)) null else convertOne(get(array, i))
      })
  }

  private def refuse(value: Any, from: DataType, to: DataType): Nothing = {
    val text = Cast(Literal(value, from), StringType, Some(zone)).eval().toString.take(80)
    val shown = if (from.isInstanceOf[StringType]) s"'$text'" else text
    throw new RustFunctionException(
      s"$receiver needs the type ${to.simpleString}, which can't hold the ${from.simpleString} " +
        s"$shown exactly; convert the column first with `round`, `cast` or `try_cast`, or use a " +
        "Rust type that holds its values")
  }

  override protected def withNewChildInternal(replaced: Expression): ExactCast =
    copy(child = replaced)
}

object ExactCast {

  /**
   * Returns a call's new arguments, with an exact cast in place of each lossy cast that the
   * analyzer has just put around an old one. A running session accepts no analyzer rule, so this is
   * the only point at which a call sees its implicit casts. A cast that the user wrote is left
   * alone.
   */
  def inPlaceOfImplicitCasts(
      function: String,
      arguments: Seq[Expression],
      replaced: Seq[Expression]): Seq[Expression] =
    arguments.zip(replaced).zipWithIndex.map {
      case ((old, cast: Cast), i) if (cast.child eq old) && !isExact(old.dataType, cast.dataType) =>
        val receiver = s"argument ${i + 1} of UDF `$function`"
        ExactCast(old, cast.dataType, receiver, SQLConf.get.sessionLocalTimeZone)
      case ((_, next), _) => next
    }

  /** Whether Spark's own cast keeps every value. A number may round to the nearest float. */
  private def isExact(from: DataType, to: DataType): Boolean = (from, to) match {
    case (a: ArrayType, b: ArrayType) => isExact(a.elementType, b.elementType)
    case (a: MapType, b: MapType) =>
      isExact(a.keyType, b.keyType) && isExact(a.valueType, b.valueType)
    case (_: DecimalType, FloatType | DoubleType) | (_: StringType, BinaryType) => true
    // Spark counts this as safe for up to 10 digits into an int, and 20 into a bigint.
    case (_: DecimalType, _: IntegralType) => false
    // A local time may lie in the hour that the clocks skip.
    case (TimestampNTZType, TimestampType) => false
    case _ => Cast.canUpCast(from, to) || DataType.equalsStructurally(from, to, true)
  }
}
