// Written by scripts/generate. Change its data and run it; edits here are lost.

// format: off
package org.apache.spark.sql.rust.common

import java.io.File

/** firesteel's Spark settings. */
private[spark] object RustConf extends SettingRegistry {

  /**
   * The most rows in a batch that is gathered from rows. A vectorised scan keeps its own batch
   * size, except that batches for a fast function are merged: up to this many rows if it is set,
   * and otherwise up to 32768.
   */
  val BatchRows: Setting[Int] = declare(
    "spark.rust.batch.rows",
    Some("4096"),
    "a number of at least 1, such as 4096",
    Parsers.count(min = Some("1"), max = None))

  /**
   * The approximate size limit of a batch of arguments or of results. A single row may be larger.
   */
  val BatchBytes: Setting[Long] = declare(
    "spark.rust.batch.bytes",
    Some("8m"),
    "a size of at least 1, such as 8m, with no space before the unit",
    Parsers.size(min = Some("1"), max = None))

  /**
   * Roughly how much memory a worker uses for an aggregate's partial states before it emits them,
   * up to `1g`. A task uses as much of the heap, up to a sixteenth of it for each core, for the
   * buffers of other aggregates beside a Rust one, and for packing the rows of a function of
   * groups.
   */
  val AggregateMemory: Setting[Long] = declare(
    "spark.rust.aggregate.memory",
    Some("48m"),
    "a size from 1 to 1g, such as 48m, with no space before the unit",
    Parsers.size(min = Some("1"), max = Some("1g")))

  /**
   * The folder of the Hive metastore and warehouse, which `enable_hive_support_with_folder` sets.
   */
  val HiveFolder: Setting[String] = declare(
    "spark.rust.hive.folder",
    None,
    "any text",
    Parsers.text)

  /**
   * Roughly how much a worker keeps for later tasks in each of its three caches: functions,
   * broadcasts and models.
   */
  val CacheMemory: Setting[Long] = declare(
    "spark.rust.worker.cacheMemory",
    Some("128m"),
    "a size, such as 128m, with no space before the unit",
    Parsers.size(min = None, max = None))

  /**
   * How long an unused worker is kept.
   */
  val IdleTimeout: Setting[Long] = declare(
    "spark.rust.worker.idleTimeout",
    Some("10min"),
    "a duration, such as 10min, with no space before the unit",
    Parsers.duration(min = None, max = None))

  /**
   * How long a new worker may take to answer. Waiting for a debugger does not count.
   */
  val StartTimeout: Setting[Long] = declare(
    "spark.rust.worker.startTimeout",
    Some("30s"),
    "a duration of at least 1ms, such as 30s, with no space before the unit",
    Parsers.duration(min = Some("1ms"), max = None))

  /**
   * Whether the JVM starts inside the app, as the builder's `embedded()` asks. Only a builder can
   * set it.
   */
  val EmbedJvm: Setting[Boolean] = declare(
    "spark.rust.embedded",
    Some("false"),
    "true or false",
    Parsers.oneOf("true" -> true, "false" -> false))

  /**
   * The path, on the driver, of a build of the app for the executors' platform.
   */
  val ExecutorBinary: Setting[File] = declare(
    "spark.rust.executor.binary",
    None,
    "the path of a file on the driver",
    Parsers.file)

  /**
   * A local property that names the app that a job belongs to.
   */
  val JobOwner: String = internalKey("spark.rust.app")

  /**
   * An option that marks a write whose query reads the folder that it overwrites.
   */
  val WriteReadsTarget: String = internalKey("spark.rust.write.readsTarget")

  /**
   * Identifies the data source that a session has registered as `NAME`.
   */
  val RegisteredSource: String = internalPrefix("spark.rust.source.NAME")

  /**
   * Identifies the data sink that a session has registered as `NAME`.
   */
  val RegisteredSink: String = internalPrefix("spark.rust.sink.NAME")

  /**
   * An option of a read or a write that picks a registered source or sink.
   */
  val FormatId: String = internalKey("spark.rust.format")
}

/** Those of firesteel's environment variables that the JVM uses. */
private[spark] object RustEnv extends VariableRegistry {

  /**
   * The folder for Spark, ONNX Runtime, text models, runner jars and class archives. If you delete
   * it, they are all made again, but the logs of past runs are lost.
   */
  val CacheDir: Variable[String] = declare(
    "FIRESTEEL_CACHE_DIR",
    None,
    "any text",
    Parsers.text)

  /**
   * The debug backend's port. Unless this is set, an app attaches only to a backend that runs in
   * the app's folder. With `0`, an app never attaches, and a backend picks a free port.
   */
  val BackendPort: Variable[Int] = declare(
    "FIRESTEEL_BACKEND_PORT",
    Some("5567"),
    "a port from 0 to 65535",
    Parsers.port)

  /**
   * A level such as `info` shows Spark's whole log at that level, and sets it for `tracing` in
   * workers.
   */
  val Log: Variable[String] = declare(
    "FIRESTEEL_LOG",
    None,
    "one of off, fatal, error, warn, info, debug, trace, all",
    Parsers.oneOf("off" -> "off", "fatal" -> "fatal", "error" -> "error", "warn" -> "warn", "info" -> "info", "debug" -> "debug", "trace" -> "trace", "all" -> "all"))

  /**
   * `1` records the run for `firesteel history`.
   */
  val History: Variable[Boolean] = declare(
    "FIRESTEEL_HISTORY",
    Some("0"),
    "1 or 0",
    Parsers.oneOf("1" -> true, "0" -> false, "true" -> true, "false" -> false))

  /**
   * `1` makes each worker wait for a debugger.
   */
  val WorkerDebug: Variable[Boolean] = declare(
    "FIRESTEEL_WORKER_DEBUG",
    Some("0"),
    "1 or 0",
    Parsers.oneOf("1" -> true, "0" -> false, "true" -> true, "false" -> false))

  /**
   * The backend's secret, for the app that the runner starts. The app removes it before `main`.
   */
  val BackendSecret: Variable[String] = declare(
    "FIRESTEEL_BACKEND_SECRET",
    None,
    "any text",
    Parsers.text)

  /**
   * The folder where a package was unpacked, which `firesteel::packaged` reads.
   */
  val PackageDir: Variable[String] = declare(
    "FIRESTEEL_PACKAGE_DIR",
    None,
    "any text",
    Parsers.text)

  /**
   * If it is set, the app's binary runs as a worker.
   */
  val RunAsWorker: Variable[String] = declare(
    "FIRESTEEL_RUN_AS_WORKER",
    None,
    "any text",
    Parsers.text)
}
