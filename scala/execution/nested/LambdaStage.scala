package org.apache.spark.sql.rust.execution.nested

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.types.{DataType, StructType}

/**
 * A higher-order function, in parts that are bound to its operator's input.
 *
 * @param function
 *   has one argument and its lambda, unless it is a `zip_with`
 * @param collection
 *   the array, the map, or a struct of two arrays. It is null where the function is.
 * @param captured
 *   the input columns that the lambda reads
 * @param body
 *   reads the `variables`, followed by a stored row: `captured`, `kept` and the `collection`
 * @param kept
 *   the input columns that pass through to the output
 */
private[rust] final case class LambdaStage(
    function: HigherOrderFunction,
    collection: Expression,
    variables: Seq[ElementVariable],
    captured: Seq[Expression],
    body: StagedExpression,
    kept: Seq[Expression])
    extends Stage {

  override def open(rows: Iterator[InternalRow], context: StageContext): Iterator[InternalRow] =
    new LambdaEvaluation(rows, this, context)
}

/**
 * A variable of a lambda.
 *
 * @param source
 *   the index in `CollectionReader.arrays` of the array that it reads. One past the last array
 *   means that the variable is the element's index, as `i` is in `(x, i) -> x + i`.
 */
private[rust] final case class ElementVariable(source: Int, dataType: DataType)

private[rust] object LambdaStage {

  /** @param stage lifts the calls out of an expression over the given columns */
  def apply(call: LambdaCall, kept: Seq[Attribute], input: Seq[Attribute])(
      stage: (Expression, Seq[Attribute]) => StagedExpression): LambdaStage = {
    val function = call.function match {
      case zip: MapZipWith => asTransformValues(zip)
      case other => other
    }
    val lambda = function.functions.head.asInstanceOf[LambdaFunction]
    val columns = lambda.arguments.map(v => AttributeReference(v.name, v.dataType, v.nullable)())
    val body = substitute(lambda, columns)
    val used = columns.zipWithIndex.filter { case (column, _) => body.references.contains(column) }
    val captured = input.filter(body.references.contains)
    val collection = function.arguments.reduce(BothArrays(_, _))
    val guarded = If(call.guard, collection, Literal(null, collection.dataType))
    // The body never reads these. They pad its input to the width of a stored row.
    val unread = (kept :+ guarded).map(other => AttributeReference("unread", other.dataType)())
    LambdaStage(
      function,
      BindReferences.bindReference[Expression](guarded, input),
      used.map { case (column, source) => ElementVariable(source, column.dataType) },
      BindReferences.bindReferences[Expression](captured, input),
      stage(body, used.map(_._1) ++ captured ++ unread),
      BindReferences.bindReferences[Expression](kept, input)
    )
  }

  /** The lambda's body, with `values` in place of its variables. */
  private def substitute(lambda: LambdaFunction, values: Seq[Expression]): Expression = {
    val byId = lambda.arguments.map(_.exprId).zip(values).toMap
    lambda.function.transformUp { case v: NamedLambdaVariable => byId.getOrElse(v.exprId, v) }
  }

  /** Spark matches the keys of the two maps, and the lambda then runs on each pair of values. */
  private def asTransformValues(zip: MapZipWith): TransformValues = {
    val lambda = zip.function.asInstanceOf[LambdaFunction]
    val paired = lambda.copy(function = CreateStruct(lambda.arguments.tail))
    val key = lambda.arguments.head.newInstance()
    val pair = NamedLambdaVariable("pair", paired.dataType, nullable = false)
    val body = substitute(lambda, Seq(key, GetStructField(pair, 0), GetStructField(pair, 1)))
    TransformValues(zip.copy(function = paired), LambdaFunction(body, Seq(key, pair)))
  }
}

/** The arguments of `zip_with`. As there, `right` is not evaluated if `left` is null. */
private[rust] final case class BothArrays(left: Expression, right: Expression)
    extends BinaryExpression
    with CodegenFallback {

  override def dataType: DataType =
    new StructType().add("left", left.dataType).add("right", right.dataType)

  override protected def nullSafeEval(first: Any, second: Any): Any = InternalRow(first, second)

  override protected def withNewChildrenInternal(
      first: Expression,
      second: Expression): BothArrays =
    BothArrays(first, second)
}
