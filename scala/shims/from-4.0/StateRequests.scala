package org.apache.spark.sql.rust.streaming

import java.nio.{ByteBuffer, ByteOrder}
import java.time.Duration

import scala.collection.mutable

import org.apache.spark.sql.Encoders.BINARY
import org.apache.spark.sql.rust.common.{Bytes, FrameReader}
import org.apache.spark.sql.rust.execution.batching.BatchLimits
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
  import StateRequests._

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

  /** Runs all the requests in a message. Only the last one can expect a reply. */
  def answer(in: FrameReader, out: Bytes): Unit = while (in.buffer.hasRemaining) {
    val (op, name, key, value) = (in.byte(), in.text(), in.bytes(), in.bytes())
    def misdeclared = throw new RustFunctionException(
      s"`init` declared the state `$name` otherwise in the app; declare the same variables each time")
    def give(items: Iterator[Stored]) = reply(items, out)
    def tell(isSo: Boolean) = give(
      if (isSo) Iterator.single(Array.emptyByteArray) else Iterator.empty)

    variables.getOrElse(name, misdeclared) match {
      case _ if op == Continue =>
        give(cursors.remove(number(key)).getOrElse {
          throw new RustFunctionException(
            s"the state `$name` was iterated after its call had ended; collect it first")
        })
      case one: ValueState[Stored @unchecked] =>
        op match {
          case Exists => tell(one.exists())
          case Clear => one.clear()
          case Get if key.isEmpty => give(Option(one.get()).iterator)
          case Put if key.isEmpty => one.update(value)
          case _ => misdeclared
        }
      case list: ListState[Stored @unchecked] =>
        op match {
          case Exists => tell(list.exists())
          case Clear => list.clear()
          case Append => list.appendValue(value)
          case Items => give(list.get())
          case _ => misdeclared
        }
      case map: MapState[Stored @unchecked, Stored @unchecked] =>
        op match {
          case Exists => tell(map.exists())
          case Clear => map.clear()
          case Get if key.nonEmpty => give(Option(map.getValue(key)).iterator)
          case Put if key.nonEmpty => map.updateValue(key, value)
          case Contains => tell(map.containsKey(key))
          case Remove => map.removeKey(key)
          case Values => give(map.values())
          case Keys => give(map.keys())
          case Entries => give(map.iterator().flatMap { case (k, v) => Iterator(k, v) })
          case _ => misdeclared
        }
      case _ if op == Put => timers.register(number(key))
      case _ if op == Remove => timers.delete(number(key), number(value))
      case _ => give(timers.list().map(bytes))
    }
  }

  /** Writes as many items as fit into a batch, and then a cursor if there are more. */
  private def reply(items: Iterator[Stored], out: Bytes): Unit = {
    val page = mutable.ArrayBuffer.empty[Stored]
    var size = 0L
    while (page.length < limits.rows && size < limits.bytes && items.hasNext) {
      page += items.next()
      size += page.last.length
    }
    out.list(page)(out.bytes)
    if (items.hasNext) {
      lastCursor += 1
      // `hasNext` has read the next entry into a buffer that all of the store's iterators share, so
      // take it out before another iterator overwrites it.
      val rest = items.buffered
      rest.head
      cursors(lastCursor) = rest
      out.bytes(bytes(lastCursor))
    } else out.bytes(Array.emptyByteArray)
  }
}

private object StateRequests {
  private type Stored = Array[Byte]

  private final val Exists = 0
  private final val Clear = 1
  private final val Get = 2
  private final val Put = 3
  private final val Contains = 4
  private final val Remove = 5
  private final val Values = 6
  private final val Keys = 7
  private final val Entries = 8
  private final val Continue = 9
  private final val Append = 10
  private final val Items = 11

  private def number(from: Stored): Long =
    ByteBuffer.wrap(from).order(ByteOrder.LITTLE_ENDIAN).getLong

  private def bytes(of: Long): Stored =
    ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(of).array
}
