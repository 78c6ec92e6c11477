package golden

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.FunctionIdentifier
import org.apache.spark.sql.catalyst.expressions.{Cast, Concat, Expression, Literal}
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.execution.{HiveResult, SQLExecution}
import org.apache.spark.sql.types.StringType

/** The parts of the check that need Spark's internal classes. */
class Suite(session: SparkSession) {

  /**
   * Registers `name` as the Rust function `rust` of its arguments as a string. The golden files call
   * their test functions on every type, and expect `udf` to give its argument's type back.
   */
  def registerThroughText(name: String, rust: String, keepsType: Boolean): Unit = {
    val registry = session.sessionState.functionRegistry
    def call(arguments: Seq[Expression]): Expression = {
      val texts = arguments.map(Cast(_, StringType)).toVector
      val joined = texts.reduce[Expression]((a, b) => Concat(Seq(a, Literal(","), b)))
      val result =
        session.sessionState.catalog.lookupFunction(FunctionIdentifier(rust), Seq(joined))
      if (keepsType) Cast(result, arguments.head.dataType) else result
    }
    registry.createOrReplaceTempFunction(name, call, "scala_udf")
  }

  /** Gives the types of the result's columns, and then its rows as the golden files print them. */
  def run(query: String): Seq[Seq[String]] = {
    SparkSession.setActiveSession(session)
    val frame = session.sql(query)
    val execution = frame.queryExecution
    val rows = SQLExecution.withNewExecutionId(execution) {
      HiveResult.hiveResultString(execution.executedPlan)
    }
    val types = frame.schema.map(_.dataType.catalogString)
    Seq(types, if (isOrdered(execution.analyzed)) rows else rows.sorted)
  }

  private def isOrdered(plan: LogicalPlan): Boolean = plan match {
    case sort: Sort if sort.global => true
    case _: Join | _: Aggregate | _: Generate | _: Sample | _: Distinct => false
    case _ => plan.children.exists(isOrdered)
  }
}
