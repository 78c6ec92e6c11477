package org.apache.spark.sql.rust.api

import java.io.IOException
import java.nio.file.{Files, StandardOpenOption}

import org.apache.spark.sql.rust.common.Scratch
import org.apache.spark.sql.rust.worker.Snapshot

/** Makes a `Snapshot` of bytes that the app sends in parts. */
final class SnapshotUpload {
  private val draft = Snapshot.newDraft()
  private val digest = Snapshot.newDigest()

  def append(part: Array[Byte]): Unit =
    try {
      Scratch.filling(Snapshot.folder)(Files.write(draft.toPath, part, StandardOpenOption.APPEND))
      digest.update(part)
    } catch {
      case error: IOException =>
        draft.delete()
        throw error
    }

  def finish(): Snapshot =
    try Snapshot.adopt(draft, digest)
    finally draft.delete()
}
