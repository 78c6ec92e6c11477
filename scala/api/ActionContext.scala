package org.apache.spark.sql.rust.api

import java.util.UUID

import org.apache.spark.SparkContext
import org.apache.spark.sql.rust.backend.{CallbackContext, JobProperties}

/**
 * Carries the local properties and the callback context of the thread that creates an async action
 * to the thread that runs it.
 */
final class ActionContext {

  /** The job tag by which the action is cancelled. */
  val tag: String = s"rust-action-${UUID.randomUUID}"

  private val properties = JobProperties.withTag(JobProperties.current, tag)
  private val callback = CallbackContext.ofThread.get

  /** Gives the context to the calling thread for good, so that thread must end with the action. */
  def adopt(): Unit = {
    SparkContext.getActive.foreach(_.setLocalProperties(properties))
    CallbackContext.ofThread.set(callback)
  }
}
