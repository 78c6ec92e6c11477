package org.apache.spark.sql.rust.shims

/** The servlet API of this Spark's UI. */
object Servlet {
  type Filter = javax.servlet.Filter
  type Chain = javax.servlet.FilterChain
  type Request = javax.servlet.ServletRequest
  type Response = javax.servlet.ServletResponse
  type HttpResponse = javax.servlet.http.HttpServletResponse
}
