package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.catalyst.expressions.{Expression, Literal}

/**
 * A key under which expressions may share one result. Spark treats the literals 0.0 and -0.0 as
 * equal, but a function can tell them apart, so literals are also compared as text.
 */
private[rust] final case class ExactKey(expression: Expression, literals: Seq[String])

private[rust] object ExactKey {
  def apply(expression: Expression): ExactKey =
    ExactKey(expression, expression.collect { case literal: Literal => literal.toString })
}
