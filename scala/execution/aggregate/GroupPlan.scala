package org.apache.spark.sql.rust.execution.aggregate

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.BindReferences.bindReferences
import org.apache.spark.sql.catalyst.expressions.aggregate.{
  AggregateExpression,
  DeclarativeAggregate
}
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

  private def plainKeys: Seq[Expression] = keys.map {
    case Alias(key, _) => key
    case key => key
  }

  private def calls: Seq[(RustAggregator, Seq[Expression], Option[Expression])] =
    aggregates.collect { case AggregateExpression(function: RustAggregate, _, _, filter, _) =>
      // An argument may fail on the rows that the filter excludes, so it is not evaluated there.
      val arguments = function.children.map { argument =>
        filter.filter(_ => argument.children.nonEmpty).fold(argument) {
          If(_, argument, Literal(null, argument.dataType))
        }
      }
      (function.aggregator, arguments, filter)
    }

  private def builtIns: Seq[(DeclarativeAggregate, Option[Expression])] = aggregates.collect {
    case AggregateExpression(function: DeclarativeAggregate, _, _, filter, _) => function -> filter
  }

  private def values: Seq[Expression] = {
    val all = calls.flatMap { case (_, arguments, filter) => arguments ++ filter }
    all.map(ExactKey(_)).distinct.map(_.expression)
  }

  /** The columns that go to the worker. The keys are first. */
  val sent: Seq[Expression] = bindReferences(plainKeys ++ values, input).toVector

  val functions: Seq[RustFunction] = calls.map(_._1.code).toVector

  /** The columns that come back. */
  val received: Seq[DataType] = (keys.map(_.dataType) ++ functions.map(_ => BinaryType)).toVector

  private def buffer = builtIns.flatMap(_._1.aggBufferAttributes)
  val bufferTypes: Seq[DataType] = buffer.map(_.dataType).toVector
  val initialValues: Seq[Expression] = builtIns.flatMap(_._1.initialValues).toVector

  /** Bound to the built-in aggregates' buffer, joined to an input row. */
  val updates: Seq[Expression] = {
    val guarded = builtIns.flatMap { case (function, filter) =>
      function.updateExpressions.zip(function.aggBufferAttributes).map { case (updated, old) =>
        filter.fold(updated)(If(_, updated, old))
      }
    }
    bindReferences(guarded, buffer ++ input).toVector
  }

  /** For each output column, its place in the received columns followed by the buffer's. */
  val outputPlaces: Array[Int] = {
    val (states, fields) = (Iterator.from(keys.length), Iterator.from(received.length))
    val buffers = aggregates.map(_.aggregateFunction).toVector.flatMap {
      case _: RustAggregate => Seq(states.next())
      case builtIn => builtIn.aggBufferAttributes.toVector.map(_ => fields.next())
    }
    (keys.indices ++ buffers).toArray
  }

  def spec(jvmBytesPerGroup: Int, maxMemory: Long, limits: BatchLimits): GroupingSpec = {
    val all = values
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

  /** A type of the same layout, whose values the worker gives back exactly as they came. */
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
