package org.apache.spark.sql.rust.streaming

import java.util.UUID

import scala.collection.mutable

import org.apache.spark.sql.catalyst.expressions.{UnsafeRow, XXH64}
import org.apache.spark.sql.streaming.QueryInfo

/**
 * Remembers the groups whose stored map keys have been checked against their Rust types. A type can
 * change only between runs, so each group needs one check in each run. Each task has an instance.
 */
private final class CheckedGroups(processorId: UUID, query: QueryInfo) {
  import CheckedGroups._

  private val seed = processorId.getLeastSignificantBits ^ query.getRunId.getLeastSignificantBits
  private val inThisTask = mutable.LongMap.empty[Unit]

  /** Whether the caller must check this group now. */
  def needsCheck(key: UnsafeRow): Boolean = query.getBatchId > 0 && {
    val hash = XXH64.hashUnsafeBytes(key.getBaseObject, key.getBaseOffset, key.getSizeInBytes, seed)
    // What another task did in this same batch may never be committed.
    firstBatchOf(hash, query.getBatchId) == query.getBatchId && inThisTask.put(hash, ()).isEmpty
  }
}

private object CheckedGroups {

  /** This bounds the memory to about 30 MB. A group that is forgotten is only checked again. */
  private val MaxGroups = 500000

  /** The batch in which this executor first met each group, by the group's hash. */
  private val firstBatches = mutable.LongMap.empty[Long]

  private def firstBatchOf(hash: Long, batch: Long): Long = synchronized {
    if (firstBatches.size >= MaxGroups) firstBatches.clear()
    firstBatches.getOrElseUpdate(hash, batch)
  }
}
