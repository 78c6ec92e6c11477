package org.apache.spark.sql.rust.api

import java.io.IOException
import java.nio.file.{Files, StandardOpenOption}

import org.apache.spark.sql.rust.common.Scratch
import org.apache.spark.sql.rust.worker.Snapshot

/**
 * Builds a [[Snapshot]] from bytes that the app sends in chunks, so that the heap never holds the
 * whole file.
 */
final class SnapshotUpload {
  private val draft = Snapshot.newDraft()
  private val digest = Snapshot.newDigest()

  def append(chunk: Array[Byte]): Unit =
    try {
      Scratch.filling(Snapshot.folder)(Files.write(draft.toPath, chunk, StandardOpenOption.APPEND))
      digest.update(chunk)
    } catch {
      case error: IOException =>
        draft.delete()
        throw error
    }

  def finish(): Snapshot =
    try Snapshot.adopt(draft, digest)
    finally draft.delete()
}
