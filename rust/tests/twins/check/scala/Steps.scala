package org.apache.spark.sql.twins

import org.apache.spark.sql.{DataFrame, Dataset, Encoder, Encoders, KeyValueGroupedDataset}
import org.apache.spark.sql.functions.{col, expr}
import org.apache.spark.sql.streaming.{GroupState, GroupStateTimeout, OutputMode}

/** The twins of `steps.rs` and `state.rs`. */
object Steps {
  implicit val items: Encoder[Item] = Encoders.product[Item]
  implicit val keys: Encoder[String] = Encoders.STRING
  implicit val totals: Encoder[(Long, Long)] =
    Encoders.tuple(Encoders.scalaLong, Encoders.scalaLong)

  def ofRows(twins: Twins, name: String, mayFail: Boolean, input: DataFrame): DataFrame = {
    val (calls, ratio) = (twins.counter(name), twins.ratio)
    val change = (item: Item) => {
      calls.add(1)
      val a = if (mayFail) ratio(item.id - 20) else item.a.map(_ + 1)
      item.copy(a = a, list = item.list.map(_.reverse))
    }
    val isKept = (item: Item) => change(item).a.exists(_ % 3 != 0)
    val copies = (item: Item) => {
      val changed = change(item)
      (0L until item.id % 3).map(i => changed.copy(id = item.id * 2 + i)).toList
    }
    val rows = input.as[Item]
    val result: Dataset[_] = name match {
      case "map" => rows.map(change)
      case "filter" => rows.filter(isKept)
      case "flat_map" => rows.flatMap(copies)
      case "map_partitions" => rows.mapPartitions((all: Iterator[Item]) => all.map(change))
      case "map_in_arrow" =>
        rows.mapPartitions((all: Iterator[Item]) => all.map { item => calls.add(1); item })
      case "first_rows" => rows.mapPartitions((all: Iterator[Item]) => all.take(5).map(change))
      case "number_runs" =>
        rows.mapPartitions { (all: Iterator[Item]) =>
          var (word, count) = (Option.empty[String], 0L)
          all.map(change).map { item =>
            count = if (item.word == word) count + 1 else 1
            word = item.word
            item.copy(b = Some(count))
          }
        }
    }
    result.toDF()
  }

  def grouped(twins: Twins, key: String, input: DataFrame): KeyValueGroupedDataset[String, Item] =
    if (key == "word") input.groupBy(key).as[String, Item]
    // `transformWithState` refuses the name that Spark would make up for an expression.
    else if (key != "function") input.groupBy(expr(key).as("key")).as[String, Item]
    else {
      val calls = twins.counter("key")
      input.as[Item].groupByKey { (item: Item) => calls.add(1); item.b.map(_.toString).orNull }
    }

  def ofGroups(
      twins: Twins,
      name: String,
      key: String,
      input: DataFrame,
      other: DataFrame): DataFrame = {
    val calls = twins.counter(name)
    val groups = grouped(twins, key, input)
    def summary(key: String, rows: Iterator[Item], before: (Long, Long)) = {
      calls.add(1)
      val all = rows.toVector
      Items.counted(Items.idOf(key), key, before._1 + all.length, before._2 + all.flatMap(_.a).sum)
    }
    def remember(key: String, rows: Iterator[Item], state: GroupState[(Long, Long)]) = {
      val item = summary(key, rows, state.getOption.getOrElse((0L, 0L)))
      state.update((item.b.get, item.a.get))
      item
    }
    val result: Dataset[_] = name match {
      case "map_groups" =>
        groups.mapGroups((key: String, rows: Iterator[Item]) => summary(key, rows, (0L, 0L)))
      case "map_keys" =>
        groups.mapGroups((key: String, _: Iterator[Item]) => summary(key, Iterator.empty, (0L, 0L)))
      case "flat_map_groups" =>
        groups.flatMapGroups { (_: String, rows: Iterator[Item]) =>
          calls.add(1)
          rows.toVector.sortBy(_.id).zipWithIndex.map { case (item, i) =>
            item.copy(b = Some(i.toLong))
          }
        }
      case "last_two" =>
        groups.flatMapSortedGroups(col("id").desc) { (_: String, rows: Iterator[Item]) =>
          calls.add(1)
          rows.take(2)
        }
      case "cogroup" =>
        groups.cogroup(grouped(twins, key, other)) {
          (key: String, left: Iterator[Item], right: Iterator[Item]) =>
            val others = summary(key, right, (0L, 0L))
            left.map(item => item.copy(id = item.id * 2, b = others.b)) ++
              Iterator(others.copy(id = others.id * 2 + 1))
        }
      case "reduce_groups" =>
        val reduced = groups.reduceGroups { (x: Item, y: Item) =>
          calls.add(1)
          (if (x.id < y.id) x else y).copy(a = (x.a ++ y.a).reduceOption(_ + _))
        }
        reduced.toDF("key", "value").select("value.*")
      case "running_totals" =>
        groups.mapGroupsWithState[(Long, Long), Item](GroupStateTimeout.NoTimeout)(
          remember(_, _, _))
      case "sessions" =>
        val timeout = GroupStateTimeout.EventTimeTimeout
        groups.flatMapGroupsWithState[(Long, Long), Item](OutputMode.Append, timeout) {
          (key: String, rows: Iterator[Item], state: GroupState[(Long, Long)]) =>
            val item = remember(key, rows, state)
            if (state.hasTimedOut) state.remove()
            else state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + 1000 * (1 + item.b.get))
            Iterator(item).filter(_ => state.hasTimedOut)
        }
    }
    result.toDF()
  }
}
