package org.apache.spark.sql.rust.streaming

import java.time.Duration

import scala.collection.mutable

import org.apache.spark.sql.Encoders.BINARY
import org.apache.spark.sql.rust.common.FrameReader
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.protocol.{StateOperation, StatePage, StateRequest, StoredTimer}
import org.apache.spark.sql.rust.worker.RustFunctionException
import org.apache.spark.sql.streaming._

/**
 * Creates a processor's state variables, and runs the worker's requests on them for the current
 * key. `streaming/state/store.rs` sends the requests.
 */
private final class StateRequests(
    handle: StatefulProcessorHandle,
    timers: TimerStore,
    declared: Seq[StateVariable],
    limits: BatchLimits) {
  import StateOperation._

  private type Stored = Array[Byte]

  /** The variables by name. The timers go by the empty name. */
  private val variables = mutable.Map[String, AnyRef]("" -> timers)

  declared.foreach { case StateVariable(name, kind, millis) =>
    val ttl = if (millis == 0) TTLConfig.NONE else TTLConfig(Duration.ofMillis(millis))
    kind match {
      case "value" => variables(name) = handle.getValueState(name, BINARY, ttl)
      case "list" => variables(name) = handle.getListState(name, BINARY, ttl)
      case "map" => variables(name) = handle.getMapState(name, BINARY, BINARY, ttl)
      case _ => handle.deleteIfExists(name)
    }
  }

  private val maps = variables.values.collect { case map: MapState[_, _] => map }.toVector

  def hasMaps: Boolean = maps.nonEmpty
  def hasMapEntries: Boolean = maps.exists(_.exists())

  /** The remaining items of each reply that did not fit into one message, by cursor id. */
  private val cursors = mutable.LongMap.empty[Iterator[Stored]]
  private var lastCursor = 0L

  def forgetCursors(): Unit = if (cursors.nonEmpty) cursors.clear()

  /** Applies all the requests, and returns the result of the last, which alone may be a read. */
  def answer(in: FrameReader): Option[StatePage] = {
    var result = Option.empty[Iterator[Stored]]
    while (in.buffer.hasRemaining) result = apply(StateRequest.read(in))
    result.map(firstPage)
  }

  private def apply(request: StateRequest): Option[Iterator[Stored]] = {
    val name = request.variable
    def misdeclared = throw new RustFunctionException(
      s"`init` declared the state `$name` otherwise in the app; declare the same variables each time")
    def written(write: => Unit) = { write; None }
    def truth(isTrue: Boolean) = Some(Iterator.single(Array.emptyByteArray).filter(_ => isTrue))

    (variables.getOrElse(name, misdeclared), request.operation) match {
      case (_, NextPage(cursor)) =>
        cursors.remove(cursor).orElse {
          throw new RustFunctionException(
            s"the state `$name` was iterated after its call had ended; collect it first")
        }
      case (one: ValueState[Stored @unchecked], operation) =>
        operation match {
          case Exists => truth(one.exists())
          case Clear => written(one.clear())
          case GetValue => Some(Option(one.get()).iterator)
          case PutValue(value) => written(one.update(value))
          case _ => misdeclared
        }
      case (list: ListState[Stored @unchecked], operation) =>
        operation match {
          case Exists => truth(list.exists())
          case Clear => written(list.clear())
          case AppendItem(value) => written(list.appendValue(value))
          case ListItems => Some(list.get())
          case _ => misdeclared
        }
      case (map: MapState[Stored @unchecked, Stored @unchecked], operation) =>
        operation match {
          case Exists => truth(map.exists())
          case Clear => written(map.clear())
          case GetEntry(key) => Some(Option(map.getValue(key)).iterator)
          case PutEntry(key, value) => written(map.updateValue(key, value))
          case ContainsKey(key) => truth(map.containsKey(key))
          case RemoveKey(key) => written(map.removeKey(key))
          case ListValues => Some(map.values())
          case ListKeys => Some(map.keys())
          case ListEntries => Some(map.iterator().flatMap { case (k, v) => Iterator(k, v) })
          case _ => misdeclared
        }
      case (_, RegisterTimer(expiry)) => written(timers.register(expiry))
      case (_, DeleteTimer(expiry, fallback)) => written(timers.delete(expiry, fallback))
      case (_, ListTimers) => Some(timers.list().map(StoredTimer(_).toBytes))
      case _ => misdeclared
    }
  }

  /** Takes as many items as make a batch, and keeps the rest under a cursor. */
  private def firstPage(items: Iterator[Stored]): StatePage = {
    val page = mutable.ArrayBuffer.empty[Stored]
    var size = 0L
    while (page.length < limits.rows && size < limits.bytes && items.hasNext) {
      page += items.next()
      size += page.last.length
    }
    if (items.hasNext) {
      lastCursor += 1
      // `hasNext` has read the next entry into a buffer that all of the store's iterators share, so
      // take it out before another iterator overwrites it.
      val rest = items.buffered
      rest.head
      cursors(lastCursor) = rest
      StatePage(page, Some(lastCursor))
    } else StatePage(page, None)
  }
}
