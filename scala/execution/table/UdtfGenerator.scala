package org.apache.spark.sql.rust.execution.table

import scala.util.Right

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.rust.execution.flow.FlowCall
import org.apache.spark.sql.rust.protocol.TableRequest
import org.apache.spark.sql.rust.worker.RustFunction
import org.apache.spark.sql.types.StructType

/**
 * A call of a table function that chooses its own columns, with no table argument.
 *
 * @param analyzed
 *   the result of `analyze` for an earlier copy of this call. The optimiser may turn a column into
 *   a constant, and the function must not choose again.
 */
final case class UdtfGenerator(
    code: RustFunction,
    names: Seq[String],
    children: Seq[Expression],
    analyzed: Option[FlowCall])
    extends FlowGenerator {

  override lazy val call: FlowCall = analyzed.getOrElse {
    val arguments = names.zip(children.map(Right(_)))
    val analysis = TableAnalysis.of(SparkSession.active, code, arguments, TableRequest.EvalRows(_))
    if (analysis.layout != TableLayout.Unpartitioned || analysis.selected.nonEmpty) {
      TableAnalysis.refuse(code, "chose how to read a table, but was given none; pass `TABLE(…)`")
    }
    analysis.call
  }

  override def elementSchema: StructType = call.result.asInstanceOf[StructType]
  override def prettyName: String = code.name
  override def toString: String = children.mkString(s"$code(", ", ", ")")

  override protected def withNewChildrenInternal(replaced: IndexedSeq[Expression]): UdtfGenerator =
    copy(children = replaced, analyzed = if (childrenResolved) Some(call) else analyzed)
}
