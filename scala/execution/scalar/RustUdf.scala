package org.apache.spark.sql.rust.execution.scalar

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.catalyst.trees.TreePattern.{SCALA_UDF, TreePattern}
import org.apache.spark.sql.rust.arrow.InternalValues
import org.apache.spark.sql.rust.worker.{Lease, RustFunction}
import org.apache.spark.sql.types._

/**
 * A scalar Rust function and its signature.
 *
 * @param parameters
 *   the types of its parameters, or `None` if it takes any arguments that `checker` accepts
 * @param isRequired
 *   for each parameter, whether a null argument makes the result null with no call
 * @param checker
 *   a function that type-checks the arguments, as [[ArgumentCheck]] describes
 */
final case class ScalarFunction(
    code: RustFunction,
    parameters: Option[Seq[DataType]],
    result: DataType,
    isDeterministic: Boolean,
    parameterNames: Seq[String] = Nil,
    isRequired: Seq[Boolean] = Nil,
    checker: Option[ScalarFunction] = None) {

  def requires(index: Int): Boolean = isRequired.lift(index).contains(true)

  override def toString: String = code.name
}

/** An unevaluable expression, which `RustUdf.exists` reports as if it were a child. */
private[rust] case object KeepOffDriver extends LeafExpression with Unevaluable {
  override def dataType: DataType = NullType
  override def nullable: Boolean = true
}

/** Declares what only Spark 4.2 has, so that `RustUdf` can override it for every version. */
private[rust] trait MayBeExpensive {
  def expensive: Boolean
}

/**
 * A call of a scalar Rust function. It can be evaluated in place anywhere, at the cost of a round
 * trip to the worker for each row. `LiftRustUdfs` moves it into a batch operator wherever that
 * gives the same result.
 */
final case class RustUdf(function: ScalarFunction, children: Seq[Expression])
    extends Expression
    with ImplicitCastInputTypes
    with UserDefinedExpression
    with MayBeExpensive
    with CodegenFallback {

  def arguments: Seq[Expression] = children

  /** With this, Spark repeats no filter on a call in order to build a runtime bloom filter. */
  final override val nodePatterns: Seq[TreePattern] = Seq(SCALA_UDF)

  /** With this, Spark copies no call from a projection into a filter above it. */
  override def expensive: Boolean = true

  /**
   * Spark's optimiser would run the function over local data itself, on the driver and a row at a
   * time, unless this method finds an unevaluable expression. A real child of that kind would also
   * keep the call out of join conditions, where Spark walks the children itself.
   *
   * To learn whether a filter drops the unmatched rows of an outer join, Spark binds the filter and
   * evaluates it on a row of nulls. It may do that where the answer needs no worker.
   */
  override def exists(test: Expression => Boolean): Boolean =
    super.exists(test) || test(KeepOffDriver) && !RustUdf.isNullOnNullRow(this)

  override def name: String = function.code.name
  override def prettyName: String = name
  override def toString: String = arguments.mkString(s"$name(", ", ", ")")
  override def sql: String = arguments.map(_.sql).mkString(s"$name(", ", ", ")")
  override def dataType: DataType = function.result
  override def nullable: Boolean = true
  override def stateful: Boolean = true
  override lazy val deterministic: Boolean =
    function.isDeterministic && children.forall(_.deterministic)

  override def inputTypes: Seq[AbstractDataType] = {
    val declared = arguments.zip(function.parameters.getOrElse(Nil))
    val wanted = declared.map { case (argument, to) => RustUdf.wanted(argument.dataType, to) }
    children.indices.map(i => wanted.lift(i).getOrElse(AnyDataType))
  }

  override def checkInputDataTypes(): TypeCheckResult =
    function.parameters.map(_.length).filter(_ != arguments.length) match {
      case Some(count) =>
        TypeCheckResult.TypeCheckFailure(
          s"`$name` takes $count argument(s), not ${arguments.length}")
      case None => function.checker.fold(super.checkInputDataTypes())(ArgumentCheck.of(this, _))
    }

  @transient private lazy val program = {
    val inputs = arguments.zipWithIndex.map { case (a, i) => BoundReference(i, a.dataType, true) }
    ScalarProgram(Seq(RustCall(function, inputs :+ Literal.TrueLiteral)))
  }

  @transient private lazy val read = InternalRow.getAccessor(dataType)

  /** The runner of the task that last evaluated this call. */
  @transient private var taskRunner: (TaskContext, ScalarRunner) = _

  /** As for a Scala UDF's primitive parameters, no argument is evaluated after a required null. */
  override def eval(input: InternalRow): Any = {
    val row = new GenericInternalRow(arguments.length)
    val hasRequired = arguments.indices.forall { index =>
      row.update(index, arguments(index).eval(input))
      !row.isNullAt(index) || !function.requires(index)
    }
    if (hasRequired) callWorker(row) else null
  }

  private def callWorker(row: InternalRow): Any = {
    def call(runner: ScalarRunner) = {
      runner.append(row)
      InternalValues.deepCopy(read(runner.run(1).getRow(0), 0), dataType)
    }
    TaskContext.get() match {
      case null =>
        Lease.interruptibly(program.binary)(lease => call(new ScalarRunner(program, lease, 0)))
      case task =>
        synchronized {
          if (taskRunner == null || taskRunner._1 != task) {
            taskRunner = task -> new ScalarRunner(program, Lease.shared(task, program.binary), 0)
          }
          call(taskRunner._2)
        }
    }
  }

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): RustUdf =
    copy(children = RustUdf.newArguments(name, children, replaced))
}

private[rust] object RustUdf {
  def hasUdf(expression: Expression): Boolean =
    expression.containsPattern(SCALA_UDF) && expression.exists(_.isInstanceOf[RustUdf])

  /**
   * Whether an expression is bound, and evaluates to null on a row of nulls without calling the
   * worker.
   */
  private def isNullOnNullRow(expression: Expression): Boolean = expression match {
    case _: BoundReference => true
    case udf: RustUdf =>
      udf.arguments.indices.exists(i =>
        udf.function.requires(i) && isNullOnNullRow(udf.arguments(i)))
    case other => ShortCircuits.propagatesNull(other) && other.children.exists(isNullOnNullRow)
  }

  /**
   * Adjusts the arguments of any kind of Rust call when Spark replaces its children, so that they
   * keep their values and their fields' names.
   */
  def newArguments(name: String, old: Seq[Expression], replaced: Seq[Expression]): Seq[Expression] =
    keepingNames(old, ExactCast.inPlaceOfImplicitCasts(name, old, replaced))

  /**
   * Casts an argument back to its old field names. Rust finds a struct's fields by name and Spark
   * by position, so the optimiser may swap an argument for one with other names, as on a later side
   * of a union.
   */
  private def keepingNames(arguments: Seq[Expression], replaced: Seq[Expression]) =
    arguments.zip(replaced).toVector.map { case (old, next) =>
      def hasFields = old.dataType.existsRecursively(_.isInstanceOf[StructType])
      def isRenamed = !DataType.equalsIgnoreNullability(old.dataType, next.dataType) &&
        DataType.equalsStructurally(old.dataType, next.dataType, ignoreNullability = true)
      if ((old ne next) && old.resolved && hasFields && next.resolved && isRenamed)
        Cast(next, old.dataType.asNullable)
      else next
    }

  /**
   * Returns the type to cast an argument to. As for a Scala UDF, a decimal keeps its digits, and
   * the fields of a struct are found by name when it is read. A void parameter takes any type.
   */
  def wanted(actual: DataType, declared: DataType): DataType = (actual, declared) match {
    case (_, NullType) | (_: StringType, _: StringType) | (_: StructType, _: StructType) => actual
    case (from: ArrayType, to: ArrayType) => ArrayType(wanted(from.elementType, to.elementType))
    case (from: MapType, to: MapType) =>
      MapType(wanted(from.keyType, to.keyType), wanted(from.valueType, to.valueType))
    case (_: AtomicType, _) if actual.getClass == declared.getClass => actual
    case _ => declared
  }
}
