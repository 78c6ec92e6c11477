package org.apache.spark.sql.twins

import org.apache.spark.sql.{DataFrame, Encoders}
import org.apache.spark.sql.streaming._
import org.apache.spark.util.LongAccumulator

/** The twins that Spark 3.5 has no classes for. */
object Spark4Steps {
  def ledger(twins: Twins, key: String, input: DataFrame): DataFrame = {
    import Steps.items
    // This starts the coordinator of state stores, which Spark needs even for a batch.
    twins.session.streams
    val processor = new Ledger(twins.counter("ledger"))
    val groups = Steps.grouped(twins, key, input)
    groups.transformWithState(processor, TimeMode.None(), OutputMode.Update()).toDF()
  }
}

class Ledger(calls: LongAccumulator) extends StatefulProcessor[String, Item, Item] {
  @transient private var batches: ValueState[Long] = _
  @transient private var ids: ListState[Long] = _
  @transient private var amounts: MapState[Long, Long] = _

  override def init(outputMode: OutputMode, timeMode: TimeMode): Unit = {
    val long = Encoders.scalaLong
    batches = getHandle.getValueState("batches", long, TTLConfig.NONE)
    ids = getHandle.getListState("ids", long, TTLConfig.NONE)
    amounts = getHandle.getMapState("amounts", long, long, TTLConfig.NONE)
  }

  override def handleInputRows(
      key: String,
      rows: Iterator[Item],
      timers: TimerValues): Iterator[Item] = {
    calls.add(1)
    val seen = (if (batches.exists()) batches.get() else 0L) + 1
    batches.update(seen)
    rows.foreach { item =>
      ids.appendValue(item.id)
      item.a.foreach(amounts.updateValue(item.id, _))
    }
    val sum = amounts.iterator().map { case (id, amount) => id * amount }.sum
    Iterator(Items.counted(Items.idOf(key), key, seen + ids.get().sum, sum))
  }
}
