package org.apache.spark.sql.rust.execution.batching

import org.apache.spark.sql.catalyst.expressions.{Expression, Literal}

/**
 * Identifies an expression whose value may be shared. Spark's literals 0.0 and -0.0 are equal, but
 * a function can tell them apart, so the literals are also compared as text.
 */
private[rust] final case class ExactKey(expression: Expression, literals: Seq[String])

private[rust] object ExactKey {
  def apply(expression: Expression): ExactKey =
    ExactKey(expression, expression.collect { case literal: Literal => literal.toString })
}
