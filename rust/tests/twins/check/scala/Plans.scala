package org.apache.spark.sql.twins

import scala.collection.mutable

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.execution.{QueryExecution, SparkPlan}
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec
import org.apache.spark.sql.execution.exchange.{ReusedExchangeExec, ShuffleExchangeLike}
import org.apache.spark.sql.execution.joins.BaseJoinExec
import org.apache.spark.sql.util.QueryExecutionListener

/** Looks into the sessions of both sides. */
object Plans {

  /**
   * A name for each join and shuffle, in subqueries too. It reads the plan that adaptive execution
   * starts from, since the one that it ends with depends on which stage finishes first.
   */
  def operators(query: QueryExecution): Seq[String] = operators(query.executedPlan, false)

  private def operators(plan: SparkPlan, isReused: Boolean): Seq[String] = plan match {
    case adaptive: AdaptiveSparkPlanExec => operators(adaptive.initialPlan, isReused)
    case reused: ReusedExchangeExec => operators(reused.child, true)
    case _ =>
      val own = plan match {
        case join: BaseJoinExec =>
          Seq(s"${join.nodeName} ${join.joinType.toString.takeWhile(_ != '(')}")
        case _: ShuffleExchangeLike if !isReused => Seq("shuffle")
        case _ => Seq(plan.nodeName).filter(_.endsWith("Join"))
      }
      own ++ (plan.children ++ plan.subqueries).flatMap(operators(_, isReused))
  }

  /** Spark warns when a function is replaced. A table function is in two registries. */
  def dropFunction(session: SparkSession, name: String): Unit =
    (1 to 2).foreach(_ => session.sessionState.catalog.dropTempFunction(name, true))
}

/** Gathers the operators of the queries that a command runs. */
class PlanRecorder(session: SparkSession) extends QueryExecutionListener {
  private val seen = mutable.ArrayBuffer.empty[String]
  drain()
  session.listenerManager.register(this)

  def onSuccess(action: String, query: QueryExecution, nanos: Long): Unit =
    synchronized(seen ++= Plans.operators(query))

  def onFailure(action: String, query: QueryExecution, error: Exception): Unit = ()

  def finish(): Seq[String] = {
    drain()
    session.listenerManager.unregister(this)
    synchronized(seen.toVector)
  }

  private def drain(): Unit = session.sparkContext.listenerBus.waitUntilEmpty(300000)
}
