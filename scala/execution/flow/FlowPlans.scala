package org.apache.spark.sql.rust.execution.flow

import org.apache.spark.sql.DataFrame
import org.apache.spark.sql.catalyst.expressions.RowOrdering
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.catalyst.util.CharVarcharUtils
import org.apache.spark.sql.rust.shims.Shim
import org.apache.spark.sql.types.{DataType, StructType}

/** Builds the logical plans that call a Rust function on partitions or groups. */
private[rust] object FlowPlans {

  /**
   * Plans a call on one input, or on the two inputs of a cogroup. With one input, the key check
   * compares its keys with themselves.
   *
   * The session of `sides` must have our planner strategy.
   */
  def frame(
      call: FlowCall,
      scope: FlowScope,
      sides: Seq[FlowSide],
      schemaJson: String): DataFrame = {
    val inputs = sides.map(_.input).toVector
    checkKeys(inputs.head.keySchema, inputs.last.keySchema, "a cogroup")
    val schema = CharVarcharUtils.failIfHasCharVarchar(DataType.fromJson(schemaJson))
    val output = DataTypeUtils.toAttributes(schema.asInstanceOf[StructType])
    val session = sides.head.frame.sparkSession
    val children = sides.toVector.map { side =>
      if (scope == FlowScope.Partitions) side.plan else RustPack.over(side.input.keys, side.plan)
    }
    Shim.ofRows(session, RustFlow(call, scope, inputs, output, children))
  }

  def checkKeys(keys: StructType): Unit = checkKeys(keys, keys, "")

  /**
   * Requires sortable keys of the same types on both sides. Equal values of different types hash
   * differently, so the shuffle would send them to different partitions.
   *
   * @param operation
   *   names the operation in the error message, as in "a cogroup"
   */
  def checkKeys(left: StructType, right: StructType, operation: String): Unit = {
    def types(keys: StructType) = keys.map(_.dataType.catalogString).mkString("(", ", ", ")")
    def refuse(problem: String) = throw new IllegalArgumentException(problem)
    if (!RowOrdering.isOrderable(left)) {
      refuse(s"keys of ${types(left)} can't be sorted; group by columns of other types")
    }
    val haveSameTypes = left.length == right.length && left.zip(right).forall { case (a, b) =>
      DataType.equalsIgnoreCaseAndNullability(a.dataType, b.dataType)
    }
    if (!haveSameTypes) {
      refuse(
        s"$operation has the keys ${types(left)} and ${types(right)}; cast them to one type, " +
          "but build a struct again with `struct` to put its fields in another order")
    }
  }
}
