package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.catalyst.trees.UnaryLike
import org.apache.spark.sql.rust.execution.scalar.{RustUdf, ScalarFunction}
import org.apache.spark.sql.types._

/**
 * Reduces a group with a Rust function of two values. As an aggregate it is stateful on a stream,
 * with Spark's output modes and watermarks, like Scala's `reduceGroups`.
 *
 * Its buffer is stored in checkpoints: the value so far, and a hash of that value's type, which is
 * null until the group has a row. Spark compares stored structs by position and ignores the names
 * of their fields, so only the hash shows that fields were reordered or renamed.
 */
final case class RustReduce(function: ScalarFunction, child: Expression)
    extends DeclarativeAggregate
    with UnaryLike[Expression] {

  override def prettyName: String = function.code.name
  override def dataType: DataType = function.result.asNullable
  override def nullable: Boolean = true
  override protected def stringArgs: Iterator[Any] = children.iterator

  private lazy val value = AttributeReference("value", dataType)()
  private lazy val typeHash = AttributeReference("typeHash", IntegerType)()

  private def currentTypeHash = RustReduce.describe(dataType).hashCode
  private def hasValue(hash: Expression) = HasReducedValue(hash, currentTypeHash, prettyName)

  private def combined(accumulated: Expression, hash: Expression, next: Expression) =
    If(hasValue(hash), RustUdf(function, Seq(accumulated, next)), next)

  override lazy val aggBufferAttributes: Seq[AttributeReference] = Seq(value, typeHash)
  override lazy val initialValues: Seq[Expression] =
    Seq(Literal(null, dataType), Literal(null, IntegerType))

  override lazy val updateExpressions: Seq[Expression] =
    Seq(combined(value, typeHash, child), Literal(currentTypeHash))

  override lazy val mergeExpressions: Seq[Expression] = Seq(
    If(hasValue(typeHash.right), combined(value.left, typeHash.left, value.right), value.left),
    Coalesce(Seq(typeHash.left, typeHash.right)))

  override lazy val evaluateExpression: Expression =
    If(hasValue(typeHash), value, Literal(null, dataType))

  override protected def withNewChildInternal(replaced: Expression): RustReduce =
    copy(child = replaced)
}

object RustReduce {

  /** The names of a type's fields, at any depth. Checkpoints depend on this text. */
  private def describe(dataType: DataType): String = dataType match {
    case StructType(fields) =>
      fields.map(field => field.name + describe(field.dataType)).mkString("(", ",", ")")
    case ArrayType(element, _) => describe(element)
    case MapType(key, value, _) => describe(key) + describe(value)
    case _ => ""
  }
}

/** Whether a buffer of `RustReduce` has a value. It fails on a value that has other fields. */
final case class HasReducedValue(child: Expression, expected: Int, function: String)
    extends UnaryExpression
    with CodegenFallback {

  override def dataType: DataType = BooleanType
  override def nullable: Boolean = false

  override def eval(input: InternalRow): Any = child.eval(input) match {
    case null => false
    case stored if stored == expected => true
    case _ =>
      throw new IllegalStateException(
        s"the checkpoint holds values of `reduce_groups` with `$function` whose fields have " +
          "other names or another order; restore the type, or start from a new checkpoint")
  }

  override protected def withNewChildInternal(replaced: Expression): HasReducedValue =
    copy(child = replaced)
}
