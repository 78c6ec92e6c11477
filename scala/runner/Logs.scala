package org.apache.spark.deploy.rust

import org.apache.logging.log4j.{Level, LogManager}
import org.apache.logging.log4j.core.{Filter, LogEvent, LoggerContext}
import org.apache.logging.log4j.core.appender.ConsoleAppender
import org.apache.logging.log4j.core.config.Configurator
import org.apache.logging.log4j.core.filter.AbstractFilter
import org.apache.logging.log4j.core.layout.PatternLayout

import org.apache.spark.internal.Logging
import org.apache.spark.sql.rust.common.RustEnv

/**
 * Configures log4j so that the terminal shows the app's own output and only the warnings that
 * matter, one line each.
 *
 * `FIRESTEEL_LOG=info` (or any level) selects Spark's usual log instead. A log4j configuration of
 * the user's or the platform's is left alone, as is the log of a driver in a cluster.
 */
private[spark] object Logs extends Logging {

  /**
   * Warnings that a user can't act on, each as the logger's simple name and the start of the
   * message.
   */
  private val harmless = Seq(
    "NativeCodeLoader" -> "",
    // `OverwriteProtocol` does that clean-up instead.
    "FileOutputCommitter" -> "Skip cleaning up",
    "InstanceBuilder" -> "Failed to load implementation",
    // MLlib's optimizers log these as errors, and then go on with a shorter step.
    "StrongWolfeLineSearch" -> "Encountered bad values",
    "LBFGS" -> "Failure! Resetting history",
    "LBFGSB" -> "Failure! Resetting history",
    "OWLQN" -> "Failure! Resetting history",
    "DecisionTreeMetadata" -> "DecisionTree reducing maxBins",
    "SparkStringUtils" -> "Truncated the string representation",
    "Utils" -> "Service 'SparkUI' could not bind",
    "Utils" -> "Your hostname",
    "Utils" -> "Set SPARK_LOCAL_IP",
    "HiveConf" -> "HiveConf of name",
    "SessionState" -> "METASTORE_FILTER_HOOK",
    "ObjectStore" -> "Version information not found",
    "ObjectStore" -> "setMetaStoreSchemaVersion",
    "ObjectStore" -> "Failed to get database",
    "HiveMetaStore" -> "Location: ",
    "TxnHandler" -> "Cannot perform cleanup",
    "log" -> "Updat",
    "CaseInsensitiveStringMap" -> "Converting duplicated key",
    "MapPartitionsRDD" -> "RDD ",
    "UpdateCommand" -> "Could not validate number of records",
    "DeleteCommand" -> "Could not validate number of records",
    "MergeIntoCommand" -> "Could not validate number of records",
    "ResolveWriteToStream" -> "spark.sql.adaptive.enabled",
    "ResolveWriteToStream" -> "Temporary checkpoint location",
    "MicroBatchExecution" -> "Disabling AQE",
    "DAGScheduler" -> "Failed to cancel job group",
    "ContinuousExecution" -> "Disabling AQE",
    "AdminClientConfig" -> "These configurations",
    "FileStreamSink" -> "Assume no metadata directory"
  )

  /** Reports of a failure that the app also receives as an error, unless Spark recovers from it. */
  private val duplicateErrors = Seq(
    "Executor" -> "Exception in task",
    "TaskSetManager" -> "Task ",
    "Utils" -> "Aborting task",
    "FileFormatWriter" -> "",
    "DeltaFileFormatWriter" -> "",
    "MergeIntoCommand" -> "Fatal error in MERGE",
    "WriteToDataSourceV2Exec" -> "Data source write support",
    "DataWritingSparkTask" -> "Abort",
    "ContinuousWriteRDD" -> "Writer for partition",
    "Instrumentation" -> "org.apache.",
    "Instrumentation" -> "java.",
    "TaskContextImpl" -> "Error in TaskCompletionListener",
    "BlockManager" -> "Putting block",
    "BlockManager" -> "Block rdd_"
  )

  private var quiet = false

  def configure(): Unit = {
    initializeLogIfNecessary(isInterpreter = false, silent = true)
    RustEnv.Log.value match {
      case Some(name) => Configurator.setRootLevel(Level.valueOf(name))
      case None
          if usesSparksDefaults && !sys.props.get("spark.submit.deployMode").contains("cluster") =>
        installQuietAppender()
      case None =>
    }
  }

  /**
   * Turns the log off, since work that is cancelled because the app has ended is not worth a
   * warning.
   */
  def silence(): Unit = if (quiet) Configurator.setRootLevel(Level.OFF)

  private def context = LogManager.getContext(false).asInstanceOf[LoggerContext]

  private def usesSparksDefaults: Boolean =
    Option(context.getConfiguration.getConfigurationSource.getLocation)
      .exists(_.matches(".*org/apache/spark/log4j2.*defaults.properties"))

  private def installQuietAppender(): Unit = {
    def firstLine(text: String) = s"%maxLen{%replace{$text}{(?s)\\n.*}{}}{500}"
    val layout = PatternLayout
      .newBuilder()
      .withPattern(
        s"%p %c{1}: ${firstLine("%m")}%notEmpty{ (${firstLine("%ex{short.message}")})}%n")
      .withAlwaysWriteExceptions(false)
      .build()
    val console = new ConsoleBuilder
    console.setTarget(ConsoleAppender.Target.SYSTEM_ERR)
    console.setName("firesteel")
    console.setLayout(layout)
    console.setFilter(NoiseFilter)
    val appender = console.build()
    appender.start()

    val root = context.getConfiguration.getRootLogger
    root.removeAppender("console")
    root.addAppender(appender, null, null)
    Configurator.setRootLevel(Level.WARN)
    quiet = true
  }

  private final class ConsoleBuilder extends ConsoleAppender.Builder[ConsoleBuilder]

  private object NoiseFilter extends AbstractFilter {
    private val StreamPrefix = "^(\\[(query|batch)Id = \\w+] )+".r
    private val isLocal = sys.props.get("spark.master").forall(_.startsWith("local"))
    // In a cluster a lost task is tried again, so the warning is all that a user sees of it.
    private val dropped =
      harmless ++ duplicateErrors ++ Seq("TaskSetManager" -> "Lost task").filter(_ => isLocal)

    override def filter(event: LogEvent): Filter.Result = {
      val logger = event.getLoggerName.split('.').last
      def message = StreamPrefix.replaceFirstIn(event.getMessage.getFormattedMessage, "")
      val isNoise = event.getLevel.isMoreSpecificThan(Level.WARN) &&
        dropped.exists { case (name, start) => name == logger && message.startsWith(start) }
      if (isNoise) Filter.Result.DENY else Filter.Result.NEUTRAL
    }
  }
}
