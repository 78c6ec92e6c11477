package org.apache.spark.sql.rust.execution.source

import java.nio.charset.StandardCharsets.UTF_8
import java.util.{EnumSet, Map => JavaMap, Set => JavaSet}

import scala.jdk.CollectionConverters._

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.util.CharVarcharUtils
import org.apache.spark.sql.connector.catalog.{SupportsRead, Table, TableCapability, TableProvider}
import org.apache.spark.sql.connector.expressions.Transform
import org.apache.spark.sql.connector.read._
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.arrow
import org.apache.spark.sql.rust.execution.batching.BatchLimits
import org.apache.spark.sql.rust.execution.flow.FlowRunner
import org.apache.spark.sql.rust.execution.scalar.RustEvalExec
import org.apache.spark.sql.rust.protocol.{FlowMode, FormatMethod}
import org.apache.spark.sql.rust.worker.OperatorLeases
import org.apache.spark.sql.types.{DataType, StructType}
import org.apache.spark.sql.util.CaseInsensitiveStringMap
import org.apache.spark.sql.vectorized.ColumnarBatch

/** Reads through a Rust `DataSource`. Its schema and partitions come from a worker on the driver. */
final class RustSource extends TableProvider {
  override def supportsExternalMetadata: Boolean = true

  override def inferSchema(options: CaseInsensitiveStringMap): StructType = {
    val json =
      FormatRegistry.job(options.asScala, new StructType).onDriver(FormatMethod.Schema).head
    val schema = DataType.fromJson(new String(json, UTF_8))
    CharVarcharUtils.failIfHasCharVarchar(schema).asInstanceOf[StructType]
  }

  /** Nothing checks a batch for nulls, so every column may hold them. */
  override def getTable(
      schema: StructType,
      partitioning: Array[Transform],
      options: JavaMap[String, String]): Table =
    RustTable(FormatRegistry.job(options.asScala, schema.asNullable))
}

/** The data source V2 table for one read. It supports column pruning. */
private[rust] final case class RustTable(job: FormatJob) extends SupportsRead {
  override def name: String = job.code.name
  override def schema: StructType = job.schema
  override def capabilities: JavaSet[TableCapability] = EnumSet.of(TableCapability.BATCH_READ)

  override def newScanBuilder(options: CaseInsensitiveStringMap): ScanBuilder =
    new SupportsPushDownRequiredColumns {
      private var wanted = job.schema

      /** A struct is read whole, even when only some of its fields are used. */
      override def pruneColumns(required: StructType): Unit = {
        val names = required.fieldNames.toSet
        wanted = StructType(job.schema.filter(field => names(field.name)))
      }

      override def build(): Scan = RustScan(job, wanted, BatchLimits(SQLConf.get))
    }
}

/** A partition that the source planned, as bytes that only Rust can read. */
private[rust] final case class RustPartition(value: Array[Byte]) extends InputPartition

/** Plans the partitions on the driver, and reads each as a flow on an executor. */
private[rust] final case class RustScan(job: FormatJob, readSchema: StructType, limits: BatchLimits)
    extends Scan
    with Batch
    with PartitionReaderFactory {

  @transient override lazy val planInputPartitions: Array[InputPartition] =
    job.onDriver(FormatMethod.Partitions(wanted)).map(RustPartition(_)).toArray[InputPartition]

  private val leases = new OperatorLeases(job.code.binary)

  private def wanted = readSchema.json

  override def description: String = s"RustSource $job"
  override def toBatch: Batch = this
  override def createReaderFactory: PartitionReaderFactory = this

  override def supportColumnarReads(partition: InputPartition): Boolean =
    readSchema.forall(field => RustEvalExec.isSafeAsVector(field.dataType))

  override def createColumnarReader(partition: InputPartition): PartitionReader[ColumnarBatch] =
    reader(batches(partition))

  override def createReader(partition: InputPartition): PartitionReader[InternalRow] = {
    val toUnsafe = arrow.Batch.unsafeProjection(readSchema.map(_.dataType))
    reader[InternalRow](batches(partition).flatMap(_.rowIterator.asScala.map(toUnsafe)))
  }

  private def batches(partition: InputPartition): Iterator[ColumnarBatch] = {
    val read = job.call(FormatMethod.Read(wanted, partition.asInstanceOf[RustPartition].value))
    val call = read.copy(result = readSchema, mode = FlowMode.Pruned)
    new FlowRunner(call, job.pager(limits), readSchema, limits, None, leases.next())
  }

  private def reader[T](items: Iterator[T]): PartitionReader[T] = new PartitionReader[T] {
    private var item: T = _
    override def get: T = item

    /** Spark holds a reader until its task ends, so the last item is not kept. */
    override def next(): Boolean = {
      item = if (items.hasNext) items.next() else null.asInstanceOf[T]
      item != null
    }

    override def close(): Unit = ()
  }
}
