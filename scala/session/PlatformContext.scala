package org.apache.spark.sql.rust.session

import org.apache.spark.SparkContext

/** A context that was running before the runner started. A platform owns it, so no app may stop it. */
private[spark] object PlatformContext {
  @volatile private var context: Option[SparkContext] = None

  /** Records the running context as the platform's, and returns whether there is one. */
  def detect(): Boolean = {
    context = SparkContext.getActive
    context.isDefined
  }

  def is(other: SparkContext): Boolean = context.contains(other)
}
