package org.apache.spark.sql.rust.api

import org.apache.spark.sql.rust.backend.{App, Callback}

/** The calling app's own objects in the backend. */
object Apps {
  def current: App = App.current

  def newCallback(): Callback = new Callback
}
