package org.apache.spark.sql.rust.storage

import org.apache.spark.sql.SparkSession

/** The safeguards that keep a write from destroying or hiding stored data. */
private[rust] object WriteGuards {

  /** Adds our commit protocol and the guarding optimiser rules to a session. */
  def install(session: SparkSession): SparkSession = synchronized {
    val hooks = session.experimental
    val rules =
      Seq(DeltaRestore, RefuseSelfOverwrite, RefuseTableOverFiles, RefuseAppendToStreamOutput)
    hooks.extraOptimizations ++= rules.filterNot(hooks.extraOptimizations.contains)
    OverwriteProtocol.install(session)
  }
}
