package org.apache.spark.sql.rust.execution.scalar

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.trees.TreeNodeTag
import org.apache.spark.sql.catalyst.util.ArrayData
import org.apache.spark.sql.types._

/**
 * Type-checks a call during analysis by asking Rust code, in a worker on the driver. So the rules
 * that match columns to a model's inputs are written only once, in Rust.
 */
private[rust] object ArgumentCheck {

  /**
   * Marks a call that has passed. Copies keep the tag, so the optimiser's rewrites are not checked
   * again.
   */
  private val Passed = TreeNodeTag[Boolean]("firesteel.argumentsChecked")

  /**
   * `checker` takes the arguments' types as a struct type in JSON, and returns an error message or
   * null.
   */
  def of(call: RustUdf, checker: ScalarFunction): TypeCheckResult =
    if (TaskContext.get() != null || call.getTagValue(Passed).isDefined) {
      TypeCheckResult.TypeCheckSuccess
    } else {
      val arguments = Literal(StructType(call.arguments.map(field)).json)
      RustUdf(checker, Seq(arguments)).eval(InternalRow.empty) match {
        case null =>
          call.setTagValue(Passed, true)
          TypeCheckResult.TypeCheckSuccess
        case message => TypeCheckResult.TypeCheckFailure(message.toString)
      }
    }

  private def field(argument: Expression): StructField = {
    val metadata = argument match {
      case named: NamedExpression => named.metadata
      case array: CreateArray => lengthMetadata(array.children.length)
      case Literal(array: ArrayData, _) => lengthMetadata(array.numElements())
      case _ => Metadata.empty
    }
    StructField(nameOf(argument), argument.dataType, nullable = true, metadata)
  }

  /** The name of the column or field that an argument is, also under a cast. */
  private def nameOf(argument: Expression): String = argument match {
    case column: Attribute => column.name
    case field: GetStructField => field.extractFieldName
    case cast: Cast => nameOf(cast.child)
    case _ => ""
  }

  /**
   * Records an array's length in the metadata in which MLlib records the size of a vector column.
   */
  private def lengthMetadata(length: Int) =
    Metadata.fromJson(s"""{"ml_attr": {"num_attrs": $length}}""")
}
