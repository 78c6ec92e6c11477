package org.apache.spark.deploy.rust

import org.apache.spark.sql.rust.common.Build

/**
 * The class that `spark-submit` runs.
 *
 *   - `APP ARGS…` starts a backend and then the app, and ends with the app's status.
 *   - `APP.zip PROGRAM ARGS…` does the same with a program in the zip.
 *   - `debug` keeps a backend alive, for apps to attach to.
 *   - `--self-started` serves the app that started this JVM, until that app ends.
 *   - `--embedded` serves the app whose process this JVM is in.
 *   - `--warm-up` runs a few small jobs, and ends.
 */
object RustRunner {

  /** This object must link under any Spark and Scala, so that a mismatch can be reported. */
  def main(args: Array[String]): Unit = {
    Build.requireSameSpark()
    Modes.run(args)
  }
}
