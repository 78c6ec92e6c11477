package org.apache.spark.sql.rust.execution.rules

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.plans.logical.{Aggregate, Generate, LogicalPlan, Window}
import org.apache.spark.sql.execution.{SparkPlan, SparkStrategy}
import org.apache.spark.sql.rust.execution.aggregate.{
  FinishInBatches,
  PlanAggregate,
  RustWindowExec
}
import org.apache.spark.sql.rust.execution.flow.{RustFlow, RustFlowExec, RustPack, RustPackExec}
import org.apache.spark.sql.rust.execution.nested.LambdaCall
import org.apache.spark.sql.rust.execution.scalar.{RustEval, RustEvalExec}
import org.apache.spark.sql.rust.execution.table.{FlowGenerator, RustGenerateExec}
import org.apache.spark.sql.rust.streaming.{CheckStreamState, StartStateCoordinator}

/** Adds our rules and strategy to a session. Unlike `SparkSessionExtensions`, the experimental hooks can be added to a running session, and its clones inherit them. */
object Extensions {
  def install(session: SparkSession): SparkSession = synchronized {
    val hooks = session.experimental
    if (!hooks.extraStrategies.contains(RustStrategy)) {
      hooks.extraStrategies :+= RustStrategy
      hooks.extraStrategies :+= BatchJoinConditions
      hooks.extraOptimizations :+= CheckStreamState
      hooks.extraOptimizations :+= StartStateCoordinator
      hooks.extraOptimizations :+= PropagateEmptyReduce
      hooks.extraOptimizations :+= FinishInBatches
      hooks.extraOptimizations :+= LiftRustUdfs
      hooks.extraOptimizations :+= SortBeforeOffset
      hooks.extraOptimizations :+= KeepPartitioning
    }
    session
  }
}

private[rust] object RustStrategy extends SparkStrategy {
  override def apply(plan: LogicalPlan): Seq[SparkPlan] = plan match {
    case RustEval(Seq(call: LambdaCall), Seq(result), kept, child, _) =>
      Seq(RustEvalLambdaExec(call, result, kept, planLater(child)))
    case RustEval(calls, results, kept, child, reusesResults) =>
      Seq(RustEvalExec(calls, results, kept, planLater(child), reusesResults))
    case node: Aggregate if PlanAggregate.applies(node) && !LowLatency(node) => PlanAggregate(node)
    case node: Window if RustWindowExec.applies(node) =>
      Seq(RustWindowExec.plan(node, planLater(node.child)))
    case RequireClustering(keys, partitions, child) =>
      Seq(RequireClusteringExec(keys, partitions, planLater(child)))
    case RustPack(keys, pack, child) => Seq(RustPackExec(keys, pack, planLater(child)))
    case RustFlow(call, scope, inputs, output, children) =>
      Seq(RustFlowExec(call, scope, inputs, output, children.map(planLater)))
    case node @ Generate(generator: FlowGenerator, _, isOuter, _, _, child) =>
      val (kept, results) = (node.requiredChildOutput, node.qualifiedGeneratorOutput)
      Seq(RustGenerateExec(generator, kept, isOuter, results, planLater(child)))
    case _ => Nil
  }
}
