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
 * A side's groups, as Spark's stateful operators take them. Without `showsTime` the operator sees
 * no event time, by which Spark 4.0 would drop a processor's late rows in any time mode.
 */
private[rust] final class StatefulInput(
    side: FlowSide,
    showsTime: Boolean,
    isForProcessor: Boolean) {
  import StatefulInput._

  private val session = side.frame.sparkSession
  private val plan = side.frame.queryExecution.commandExecuted
  private val givenKeys = side.keys.map(plan.output)
  private val givenValues = side.values.map(plan.output)

  /**
   * The operator finds late rows by the event time, whether or not the function reads that. Spark
   * allows only one such column, and a key that is a window decides, as it does in an aggregate.
   */
  private val times: Seq[Attribute] =
    if (!showsTime) Nil
    else {
      val candidates = Seq(givenKeys.find(isTime).toSeq, givenValues, plan.output)
      candidates.map(_.filter(isTime)).find(_.nonEmpty).getOrElse(Nil)
    }

  /** The store compares keys by their bytes, in which -0.0 and 0.0 differ, as NaNs may. */
  private val keys: Seq[NamedExpression] =
    givenKeys.zip(storable(DataTypeUtils.fromAttributes(givenKeys))).map { case (key, stored) =>
      val normal = NormalizeFloatingNumbers.normalize(key)
      val typed = if (stored.dataType == key.dataType) normal else Retyped(normal, stored.dataType)
      if (typed == key && stored.name == key.name) shown(key) else bare(typed, stored.name)
    }
  private val values = givenValues.map(shown)
  private val columns = (keys ++ values ++ times).distinct

  private def shown(column: Attribute): NamedExpression =
    if (times.contains(column) || !isTime(column)) column else bare(column, column.name)

  val limits: BatchLimits = BatchLimits(session.sessionState.conf)

  val input: FlowInput = FlowInput(
    keys.indices.toVector,
    DataTypeUtils.fromAttributes(givenKeys),
    values.map(columns.indexOf(_)).toVector,
    DataTypeUtils.fromAttributes(givenValues)
  )

  /** For the rows of the groups, which have all of `columns`. */
  def encoder: Encoder[InternalRow] =
    RawRows.encoder(DataTypeUtils.fromAttributes(columns.map(_.toAttribute)))

  def groups: KeyValueGroupedDataset[InternalRow, InternalRow] =
    Shim
      .ofRows(session, Project(columns, plan))
      .groupBy(keys.map(key => Shim.column(key.toAttribute)): _*)
      .as(RawRows.encoder(DataTypeUtils.fromAttributes(keys.map(_.toAttribute))), encoder)

  /** Spark records a processor's key as an Avro schema, whose names are distinct plain words. */
  private def storable(struct: StructType): StructType = {
    val names = struct.fieldNames
    val arePlain = names.distinct.length == names.length && names.forall(_.matches("[A-Za-z_]\\w*"))
    StructType(struct.zipWithIndex.map { case (field, place) =>
      val name = if (arePlain) field.name else s"_${place + 1}"
      field.copy(name = name, dataType = storableType(field.dataType))
    })
  }

  private def storableType(dataType: DataType): DataType = dataType match {
    case struct: StructType => storable(struct)
    case array: ArrayType => array.copy(elementType = storableType(array.elementType))
    // That schema has no form for these types, so they are stored as the values that hold them.
    case _: DayTimeIntervalType if isForProcessor => LongType
    case _: YearMonthIntervalType if isForProcessor => IntegerType
    case time if isForProcessor && time.typeName.startsWith("time(") => LongType
    case user: UserDefinedType[_] if isForProcessor => storableType(user.sqlType)
    case other => other
  }
}

private object StatefulInput {
  private def isTime(column: NamedExpression) =
    column.metadata.contains(EventTimeWatermark.delayKey)

  /** It is not empty, since Spark 3.5 would replace that with the metadata of the alias's child. */
  private val NotEventTime = new MetadataBuilder().putBoolean("isEventTime", false).build()

  private def bare(value: Expression, name: String): NamedExpression =
    Alias(value, name)(explicitMetadata = Some(NotEventTime))
}
