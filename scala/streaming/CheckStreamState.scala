package org.apache.spark.sql.rust.streaming

import java.util.{Collections, UUID, WeakHashMap}

import org.apache.commons.codec.digest.DigestUtils
import org.apache.hadoop.fs.Path

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.plans.logical.{Aggregate, LogicalPlan}
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.rust.backend.Jobs
import org.apache.spark.sql.rust.execution.aggregate.RustAggregate

/**
 * Refuses to resume a stream that would misread its checkpoint, and tells a stream's Rust
 * aggregates that their states are checkpointed.
 *
 * Spark compares only the types of what it stored, so two keys or aggregates of one type can be
 * swapped unnoticed. This is an optimiser rule since only the optimised plan has the stored order,
 * and since it then runs before Spark records the new query in the checkpoint.
 */
private[rust] object CheckStreamState extends Rule[LogicalPlan] {

  /** The query runs that have been checked. The rule sees the plan of every micro-batch. */
  private val checked = Collections.synchronizedMap(new WeakHashMap[AnyRef, Unit])

  override def apply(plan: LogicalPlan): LogicalPlan = if (plan.isStreaming) guard(plan) else plan

  private def guard(plan: LogicalPlan): LogicalPlan = {
    val operators = StateNames.operators(plan)
    if (operators.nonEmpty) checkOnce(SparkSession.active, operators)
    plan.transform {
      case node: Aggregate if node.isStreaming =>
        node.transformExpressions { case call: RustAggregate =>
          call.copy(aggregator = call.aggregator.copy(code = call.aggregator.code.checkpointed))
        }
    }
  }

  private def checkOnce(session: SparkSession, operators: Seq[LogicalPlan]): Unit = for {
    id <- Option(session.sparkContext.getLocalProperty(Jobs.Stream))
    run <- Option(session.sharedState.activeStreamingQueries.get(UUID.fromString(id)))
    if !checked.containsKey(run)
  } {
    val root = new Path(run.resolvedCheckpointRoot)
    check(new CheckpointFolder(root, session.sessionState.newHadoopConf()), operators)
    checked.put(run, ())
  }

  private def check(folder: CheckpointFolder, operators: Seq[LogicalPlan]): Unit = {
    val (names, recorded) = (StateNames.of(operators), folder.readNames())
    if (folder.hasCommit) {
      val stored = recorded.getOrElse {
        val keys = folder.firstKeys
        digests(StateNames.ofKeys(if (keys.length == operators.length) keys else Nil))
      }
      for ((path, current) <- names.toSeq.sortBy(_._1); old <- stored.get(path)) {
        if (path.endsWith(StateNames.Functions)) checkFunctions(old, current)
        else checkOrder(path, old, current)
      }

      val declared = operators.collect(StateShim.processorVariables)
      if (declared.nonEmpty) folder.processorVariables.zip(declared).foreach {
        case (old, current) => checkVariables(old, current)
      }
    }
    if (!recorded.contains(digests(names))) folder.writeNames(digests(names))
  }

  /**
   * Names are stored as hashes, since a name may be an expression whose literals must not reach a
   * checkpoint.
   */
  private def digest(name: String): String = DigestUtils.sha256Hex(name).take(16)

  private def digests(lists: StateNames.Lists): StateNames.Lists =
    lists.map { case (path, names) => path -> names.map(digest) }

  /**
   * Refuses a name that has moved. An unknown name is a rename, which is safe, and Spark itself
   * refuses a list of another length.
   */
  private def checkOrder(path: String, stored: Seq[String], current: Seq[String]): Unit =
    for ((name, index) <- current.zipWithIndex if stored.length == current.length) {
      val storedIndex = stored.indexOf(digest(name))
      if (storedIndex >= 0 && stored(index) != digest(name)) {
        val kind = if (path.endsWith("aggregate")) "aggregate" else "key field"
        throw new IllegalArgumentException(
          s"the $kind `$name` is at position ${index + 1} of (${current.mkString(", ")}), but the " +
            s"checkpoint has it at position ${storedIndex + 1}, and Spark finds state by position; " +
            "restore the earlier order, or start from a new checkpoint folder")
      }
    }

  /**
   * Refuses a changed aggregate function. Spark would take a stored sum for a maximum, since their
   * buffers have the same type.
   */
  private def checkFunctions(stored: Seq[String], current: Seq[String]): Unit =
    for ((name, index) <- current.zipWithIndex if stored.length == current.length) {
      if (stored(index) != digest(name)) {
        throw new IllegalArgumentException(
          s"aggregate ${index + 1} of (${current.mkString(", ")}) is another function than in the " +
            "checkpoint, and would take over its state; restore that function, or start from a " +
            "new checkpoint folder")
      }
    }

  /** Refuses what looks like a renamed state variable: one is gone and another is new. */
  private def checkVariables(stored: Seq[String], declared: Seq[StateVariable]): Unit = for {
    unread <- stored.find(name => !declared.exists(_.name == name))
    added <- declared.find(variable => !variable.isDeleted && !stored.contains(variable.name))
  } throw new IllegalArgumentException(
    s"the checkpoint has the state `$unread`, which the processor no longer declares, and lacks " +
      s"its state `${added.name}`. If it was renamed, declare it as `$unread` again. If its data " +
      s"""is to be dropped, call `handle.delete_if_exists("$unread")` in `init`""")
}
