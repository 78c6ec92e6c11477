package org.apache.spark.sql.rust.shims

/** The servlet API of this Spark's UI. */
object Servlet {
  type Filter = jakarta.servlet.Filter
  type Chain = jakarta.servlet.FilterChain
  type Request = jakarta.servlet.ServletRequest
  type Response = jakarta.servlet.ServletResponse
  type HttpResponse = jakarta.servlet.http.HttpServletResponse
}
