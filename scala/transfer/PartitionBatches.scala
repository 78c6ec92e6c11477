package org.apache.spark.sql.rust.transfer

import java.nio.ByteBuffer

import scala.util.Try

import org.apache.spark.{SparkContext, SparkEnv, SparkException, TaskContext}
import org.apache.spark.network.util.JavaUtils
import org.apache.spark.rdd.RDD
import org.apache.spark.storage.{BlockId, BroadcastBlockId, StorageLevel}
import org.apache.spark.util.io.ChunkedByteBuffer

/**
 * Brings encoded batches to the driver, with a job for each partition.
 *
 * Spark holds several copies of a task's result on the heap. So a task returns only its first
 * batches, and leaves the rest on disk as blocks, which the driver reads one at a time.
 */
private[rust] final class PartitionBatches(context: SparkContext) extends AutoCloseable {
  import PartitionBatches._

  /**
   * A dummy broadcast. The blocks are named as its pieces, so destroying it also removes those of
   * failed tasks.
   */
  private val owner = context.broadcast(0)

  def of(rdd: RDD[Array[Byte]]): Iterator[Array[Byte]] =
    rdd.partitions.indices.iterator.flatMap { partition =>
      val stored = context.runJob(rdd, store(owner.id), Seq(partition)).head
      stored.foreach(_.left.foreach(moveToDriver))
      stored.iterator.map(_.fold(take, identity))
    }

  override def close(): Unit = Try(owner.destroy())
}

private[rust] object PartitionBatches {
  private val MaxInlineBytes = 8L << 20

  private def blocks = SparkEnv.get.blockManager

  /** The task, which returns each batch either inline or as the id of a block. */
  private def store(
      owner: Long): (TaskContext, Iterator[Array[Byte]]) => Vector[Either[BlockId, Array[Byte]]] =
    (task, batches) => {
      var bytes = 0L
      batches.map { batch =>
        bytes += batch.length
        if (bytes <= MaxInlineBytes) Right(batch)
        else {
          val id = BroadcastBlockId(owner, s"result_${task.taskAttemptId()}_$bytes")
          put(id, new ChunkedByteBuffer(ByteBuffer.wrap(batch)), tellMaster = true)
          Left(id)
        }
      }.toVector
    }

  private def put(id: BlockId, bytes: ChunkedByteBuffer, tellMaster: Boolean): Unit =
    if (!blocks.putBytes[Any](id, bytes, StorageLevel.DISK_ONLY, tellMaster)) {
      throw new SparkException(
        s"a batch of the result could not be stored as the block $id; check `spark.local.dir`")
    }

  /**
   * Moves a block to the driver's disk, since the app may read slowly and an idle executor may be
   * released meanwhile.
   */
  private def moveToDriver(id: BlockId): Unit = if (blocks.getStatus(id).isEmpty) {
    val bytes = blocks.getRemoteBytes(id).getOrElse(throw lost(id))
    try put(id, bytes, tellMaster = false)
    finally bytes.dispose()
    blocks.master.removeBlock(id)
  }

  private def take(id: BlockId): Array[Byte] = {
    val data = blocks.getLocalBytes(id).getOrElse(throw lost(id))
    try JavaUtils.bufferToArray(data.toByteBuffer())
    finally {
      blocks.releaseLockAndDispose(id, data)
      blocks.removeBlock(id)
    }
  }

  private def lost(id: BlockId) = new SparkException(
    s"a batch of the result, the block $id, was lost with its executor; run the query again")
}
