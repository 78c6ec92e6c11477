package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.BindReferences.bindReferences
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.rust.arrow.Layout
import org.apache.spark.sql.rust.execution.batching.{BatchLimits, ExactKey}
import org.apache.spark.sql.rust.protocol.{AggregateCallSpec, GroupingSpec}
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types._

/** A partial aggregate over rows of `input`, split into the worker's part and the JVM's. */
private[rust] final case class GroupPlan(
    keys: Seq[NamedExpression],
    aggregates: Seq[AggregateExpression],
    input: Seq[Attribute]) {

  private def unaliasedKeys: Seq[Expression] = keys.map {
    case Alias(key, _) => key
    case key => key
  }

  private def calls: Seq[(RustAggregator, Seq[Expression], Option[Expression])] =
    aggregates.collect { case AggregateExpression(function: RustAggregate, _, _, filter, _) =>
      (function.aggregator, function.argumentsUnder(filter), filter)
    }

  /** The aggregates that run in the JVM, and the input columns that they read. */
  val builtIns: Seq[AggregateExpression] =
    aggregates.filterNot(_.aggregateFunction.isInstanceOf[RustAggregate]).toVector
  val builtInInput: Seq[Attribute] = AttributeSet(builtIns.flatMap(_.references)).toSeq.toVector

  val builtInBufferTypes: Seq[DataType] =
    builtIns.flatMap(_.aggregateFunction.aggBufferAttributes).map(_.dataType)

  /** The Rust aggregates' arguments and filters, each once. */
  private def workerValues: Seq[Expression] = {
    val all = calls.flatMap { case (_, arguments, filter) => arguments ++ filter }
    all.map(ExactKey(_)).distinct.map(_.expression)
  }

  /** The columns that go to the worker. The keys are first. */
  val sent: Seq[Expression] = bindReferences(unaliasedKeys ++ workerValues, input).toVector

  val functions: Seq[RustFunction] = calls.map(_._1.code).toVector

  /** The columns that come back: the keys, then a serialised state for each Rust aggregate. */
  val received: Seq[DataType] = (keys.map(_.dataType) ++ functions.map(_ => BinaryType)).toVector

  /** For each output column, its index among the received columns and then the built-in buffers. */
  val outputIndexes: Array[Int] = {
    val (states, fields) = (Iterator.from(keys.length), Iterator.from(received.length))
    val buffers = aggregates.map(_.aggregateFunction).toVector.flatMap {
      case _: RustAggregate => Seq(states.next())
      case builtIn => builtIn.aggBufferAttributes.toVector.map(_ => fields.next())
    }
    (keys.indices ++ buffers).toArray
  }

  def spec(jvmBytesPerGroup: Int, maxMemory: Long, limits: BatchLimits): GroupingSpec = {
    val all = workerValues
    val indexOf = all.map(ExactKey(_)).zipWithIndex.toMap
    def column(value: Expression) = keys.length + indexOf(ExactKey(value))
    val types = keys.map(key => GroupPlan.opaque(key.dataType)) ++ all.map(_.dataType)
    val specs = calls.map { case (aggregator, arguments, filter) =>
      val function = aggregator.code.spec(arguments.map(_.dataType), aggregator.result)
      AggregateCallSpec(function, arguments.map(column), filter.map(column))
    }
    val json = types.map(_.json)
    GroupingSpec(json, keys.length, specs, jvmBytesPerGroup, maxMemory, limits.rows, limits.bytes)
  }
}

private[rust] object GroupPlan {

  /**
   * A type with the same physical layout. The worker treats keys of this type as raw bits and
   * bytes, so it returns them unchanged.
   */
  private def opaque(dataType: DataType): DataType = Layout(dataType) match {
    case Layout.Void => NullType
    case Layout.Bits => BooleanType
    case Layout.Int8 => ByteType
    case Layout.Int16 => ShortType
    case Layout.Int32 | Layout.Float32 => IntegerType
    case Layout.Int64 | Layout.Float64 => LongType
    case Layout.MonthDayNano => CalendarIntervalType
    case Layout.Decimal128(precision, scale) => DecimalType(precision, scale)
    case _: Layout.Variable => BinaryType
    case Layout.ListOf(element) => ArrayType(opaque(element))
    case Layout.MapOf(key, value) => MapType(opaque(key), opaque(value))
    case Layout.Struct(fields, _) =>
      StructType(fields.zipWithIndex.map { case (field, i) => StructField(s"_$i", opaque(field)) })
  }
}
