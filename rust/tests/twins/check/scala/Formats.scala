package org.apache.spark.sql.twins

import java.util.{EnumSet, Map => JavaMap, Set => JavaSet}

import scala.collection.concurrent.TrieMap

import org.apache.spark.sql.{DataFrame, Row, SaveMode, SQLContext}
import org.apache.spark.sql.catalyst.{CatalystTypeConverters, InternalRow}
import org.apache.spark.sql.connector.catalog.{SupportsRead, Table, TableCapability, TableProvider}
import org.apache.spark.sql.connector.expressions.Transform
import org.apache.spark.sql.connector.read._
import org.apache.spark.sql.sources.{BaseRelation, CreatableRelationProvider}
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.util.CaseInsensitiveStringMap
import org.apache.spark.util.{AccumulatorContext, LongAccumulator}

/** The twins of `formats.rs`. An option holds the id of the counter. */
private object Formats {
  def counter(id: String): LongAccumulator =
    AccumulatorContext.get(id.toLong).get.asInstanceOf[LongAccumulator]
}

class ItemSource extends TableProvider {
  def inferSchema(options: CaseInsensitiveStringMap): StructType = Steps.items.schema.asNullable

  def getTable(
      schema: StructType,
      parts: Array[Transform],
      options: JavaMap[String, String]): Table = {
    val calls = Formats.counter(options.get("calls"))
    ItemTable(schema, options.get("rows").toLong, options.get("partitions").toLong, calls)
  }
}

case class ItemTable(all: StructType, rows: Long, partitions: Long, calls: LongAccumulator)
    extends SupportsRead {
  def name: String = "items"
  override def schema: StructType = all
  def capabilities: JavaSet[TableCapability] = EnumSet.of(TableCapability.BATCH_READ)
  def newScanBuilder(options: CaseInsensitiveStringMap): ScanBuilder = () => ItemScan(this)
}

case class Ids(start: Long, end: Long) extends InputPartition

case class ItemScan(table: ItemTable) extends Scan with Batch with PartitionReaderFactory {
  def readSchema: StructType = table.all
  override def toBatch: Batch = this
  def createReaderFactory: PartitionReaderFactory = this

  def planInputPartitions: Array[InputPartition] = {
    def start(index: Long) = table.rows * index / table.partitions
    (0L until table.partitions).map(i => Ids(start(i), start(i + 1))).toArray[InputPartition]
  }

  def createReader(partition: InputPartition): PartitionReader[InternalRow] =
    new PartitionReader[InternalRow] {
      private val ids = partition.asInstanceOf[Ids]
      private val convert = CatalystTypeConverters.createToCatalystConverter(table.all)
      private var id = ids.start - 1
      def next(): Boolean = { id += 1; id < ids.end }
      def get: InternalRow = {
        table.calls.add(1)
        convert(Items.numbered(id)).asInstanceOf[InternalRow]
      }
      def close(): Unit = ()
    }
}

class RowSink extends CreatableRelationProvider {
  def createRelation(
      context: SQLContext,
      mode: SaveMode,
      options: Map[String, String],
      data: DataFrame): BaseRelation = {
    val calls = Formats.counter(options("calls"))
    RowSink.committed(calls.id) = data.rdd.map { row => calls.add(1); row }.collect().toSeq
    new BaseRelation {
      def sqlContext: SQLContext = context
      def schema: StructType = data.schema
    }
  }
}

object RowSink {
  val committed: TrieMap[Long, Seq[Row]] = TrieMap.empty
}
