package org.apache.spark.sql.rust.api

import java.io.File

import org.apache.spark.SparkConf
import org.apache.spark.deploy.history.HistoryServer
import org.apache.spark.deploy.rust.Logs
import org.apache.spark.sql.rust.session.LocalAccess
import org.apache.spark.util.Utils

/**
 * Runs Spark's history server for `firesteel history`, with a quiet log. The arguments are `PORT
 * FOLDER`.
 */
object History {
  def main(args: Array[String]): Unit = {
    sys.props("spark.history.ui.port") = args(0)
    sys.props("spark.history.fs.logDirectory") = "file:" + new File(args(1)).getAbsolutePath
    sys.props("spark.port.maxRetries") = "0"
    Utils.loadDefaultSparkProperties(new SparkConf)
    sys.props ++= LocalAccess.uiFilter(sys.props.toMap)
    Logs.configure()
    System.err.println(s"firesteel: past runs at http://127.0.0.1:${args(0)}; Ctrl-C stops it")
    HistoryServer.main(Array())
  }
}
