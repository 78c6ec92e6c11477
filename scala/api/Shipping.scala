package org.apache.spark.sql.rust.api

import java.io.File

import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.rust.backend.Call
import org.apache.spark.sql.rust.worker.{FunctionState, RustFunction, ShippedFile, Snapshot}

/** Describes Rust code for the executors, and takes copies of the files that it needs there. */
object Shipping {

  /** See [[RustFunction]]. `binary` is the path of the app's own executable. */
  def function(
      name: String,
      location: String,
      binary: String,
      key: String,
      state: FunctionState,
      files: Seq[ShippedFile],
      shared: Seq[AnyRef]): RustFunction = {
    val conf = Call.currentSession.fold(SQLConf.get)(_.sessionState.conf)
    new RustFunction(name, location, ShippedFile.ofApp(binary, conf), key, state, files, shared)
  }

  def state(bytes: Array[Byte]): FunctionState = new FunctionState(bytes)

  /** A copy of a file, which is kept for as long as a plan or the app refers to it. */
  def snapshot(path: String): Snapshot = Snapshot.ofPath(path)

  /** A copy of a file, which is kept for as long as the calling app runs. */
  def snapshotForApp(path: String): Snapshot = Snapshot.ofPathForApp(path)

  /** The private folder that holds the copies, and is deleted when the JVM ends. */
  def folder: File = Snapshot.folder
}
