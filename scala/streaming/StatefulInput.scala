package org.apache.spark.sql.rust.streaming

import org.apache.spark.sql.{Encoder, KeyValueGroupedDataset}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{Alias, Attribute, Expression, NamedExpression}
import org.apache.spark.sql.catalyst.optimizer.NormalizeFloatingNumbers
import org.apache.spark.sql.catalyst.plans.logical.{EventTimeWatermark, Project}
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.{FlowInput, FlowSide}
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.types._

/**
 * Prepares a grouped input for Spark's stateful operators.
 *
 * @param exposesEventTime
 *   whether the operator sees the event-time column. If it does, Spark 4.0 drops a processor's late
 *   rows in any time mode.
 * @param isForProcessor
 *   whether the operator is `transformWithState`, which restricts the types of keys
 */
private[rust] final class StatefulInput(
    side: FlowSide,
    exposesEventTime: Boolean,
    isForProcessor: Boolean) {
  import StatefulInput._

  private val session = side.frame.sparkSession
  private val plan = side.frame.queryExecution.commandExecuted
  private val givenKeys = side.keys.map(plan.output)
  private val givenValues = side.values.map(plan.output)

  /**
   * The event-time columns. The operator drops late rows by them, whether or not the function reads
   * them. Spark allows only one, and a key that is a window takes priority, as it does in an
   * aggregate.
   */
  private val times: Seq[Attribute] =
    if (!exposesEventTime) Nil
    else {
      val candidates = Seq(givenKeys.find(isEventTime).toSeq, givenValues, plan.output)
      candidates.map(_.filter(isEventTime)).find(_.nonEmpty).getOrElse(Nil)
    }

  /**
   * The keys, normalised. The state store compares keys by their bytes, in which -0.0 and 0.0
   * differ, as NaNs may.
   */
  private val keys: Seq[NamedExpression] =
    givenKeys.zip(storable(DataTypeUtils.fromAttributes(givenKeys))).map { case (key, stored) =>
      val normal = NormalizeFloatingNumbers.normalize(key)
      val typed = if (stored.dataType == key.dataType) normal else Retyped(normal, stored.dataType)
      if (typed == key && stored.name == key.name) hidingOtherTimes(key)
      else withoutEventTime(typed, stored.name)
    }
  private val values = givenValues.map(hidingOtherTimes)
  private val columns = (keys ++ values ++ times).distinct

  /** Removes the event-time marker from a column, unless the operator is to see it. */
  private def hidingOtherTimes(column: Attribute): NamedExpression =
    if (times.contains(column) || !isEventTime(column)) column
    else withoutEventTime(column, column.name)

  val limits: BatchLimits = BatchLimits(session.sessionState.conf)

  val input: FlowInput = FlowInput(
    keys.indices.toVector,
    DataTypeUtils.fromAttributes(givenKeys),
    values.map(columns.indexOf(_)).toVector,
    DataTypeUtils.fromAttributes(givenValues)
  )

  /** The encoder for the rows of the groups, which have all of `columns`. */
  def encoder: Encoder[InternalRow] =
    RawRows.encoder(DataTypeUtils.fromAttributes(columns.map(_.toAttribute)))

  def groups: KeyValueGroupedDataset[InternalRow, InternalRow] =
    Shim
      .ofRows(session, Project(columns, plan))
      .groupBy(keys.map(key => Shim.column(key.toAttribute)): _*)
      .as(RawRows.encoder(DataTypeUtils.fromAttributes(keys.map(_.toAttribute))), encoder)

  /**
   * Adapts a key's type to the Avro schema in which Spark records it. Avro's field names must be
   * distinct identifiers.
   */
  private def storable(struct: StructType): StructType = {
    val names = struct.fieldNames
    val arePlain = names.distinct.length == names.length && names.forall(_.matches("[A-Za-z_]\\w*"))
    StructType(struct.zipWithIndex.map { case (field, index) =>
      val name = if (arePlain) field.name else s"_${index + 1}"
      field.copy(name = name, dataType = storableType(field.dataType))
    })
  }

  private def storableType(dataType: DataType): DataType = dataType match {
    case struct: StructType => storable(struct)
    case array: ArrayType => array.copy(elementType = storableType(array.elementType))
    // Avro has no form for these types, so they are stored as their underlying values.
    case _: DayTimeIntervalType if isForProcessor => LongType
    case _: YearMonthIntervalType if isForProcessor => IntegerType
    case time if isForProcessor && time.typeName.startsWith("time(") => LongType
    case user: UserDefinedType[_] if isForProcessor => storableType(user.sqlType)
    case other => other
  }
}

private object StatefulInput {
  private def isEventTime(column: NamedExpression) =
    column.metadata.contains(EventTimeWatermark.delayKey)

  /**
   * Metadata without the event-time marker. It can't be empty, since Spark 3.5 would then use the
   * metadata of the alias's child.
   */
  private val NotEventTime = new MetadataBuilder().putBoolean("isEventTime", false).build()

  private def withoutEventTime(value: Expression, name: String): NamedExpression =
    Alias(value, name)(explicitMetadata = Some(NotEventTime))
}
