// Written by scripts/generate. Change its data and run it; edits here are lost.

// The message with which an app starts Spark inside its own process.

// format: off
package org.apache.spark.sql.rust.protocol

import org.apache.spark.sql.rust.common.FrameReader

/** What `spark-submit` would have been given. */
private[rust] final case class EmbeddedLaunch(
    arguments: Seq[String],
    variables: Seq[(String, String)])

private[rust] object EmbeddedLaunch {
  def read(in: FrameReader): EmbeddedLaunch =
    EmbeddedLaunch(in.list(in.text()), in.list((in.text(), in.text())))
}
