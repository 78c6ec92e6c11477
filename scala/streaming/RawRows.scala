package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.analysis.GetColumnByOrdinal
import org.apache.spark.sql.catalyst.encoders.ExpressionEncoder
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.{CodegenContext, ExprCode}
import org.apache.spark.sql.types.{DataType, ObjectType, StructType}

/**
 * An encoder whose objects are Spark's internal rows.
 *
 * Spark's stateful operators and its `foreach` sink work on objects. With this encoder no value is
 * converted to a Java type, and so none can change on the way. A row is valid only until the next
 * is read.
 */
private[rust] object RawRows {
  private val AsObject = ObjectType(classOf[InternalRow])

  def encoder(schema: StructType): ExpressionEncoder[InternalRow] = {
    def fieldsOf(row: Expression) = CreateNamedStruct(schema.indices.flatMap { i =>
      Seq(Literal(schema(i).name), GetStructField(row, i))
    })
    val input = BoundReference(0, AsObject, nullable = true)
    val fields = fieldsOf(Retyped(input, schema))
    // `ExpressionEncoder` pattern-matches on both expressions to flatten the struct into columns.
    // So they must have the shapes that Spark's own encoders have.
    ExpressionEncoder(schema)
      .copy(
        objSerializer = If(IsNull(input), Literal(null, fields.dataType), fields),
        objDeserializer = Retyped(fieldsOf(GetColumnByOrdinal(0, schema)), AsObject))
      .asInstanceOf[ExpressionEncoder[InternalRow]]
  }
}

/**
 * The child's value, unchanged, under another Catalyst type that has the same JVM representation.
 */
final case class Retyped(child: Expression, dataType: DataType)
    extends UnaryExpression
    with NonSQLExpression {

  override protected def nullSafeEval(value: Any): Any = value

  override protected def doGenCode(context: CodegenContext, result: ExprCode): ExprCode =
    defineCodeGen(context, result, identity)

  override protected def withNewChildInternal(replaced: Expression): Retyped =
    copy(child = replaced)
}
