package org.apache.spark.sql.rust

import scala.collection.mutable

import org.apache.hadoop.fs.{ChecksumFileSystem, FileSystem, Path}
import org.apache.hadoop.mapreduce.{JobContext, OutputCommitter, TaskAttemptContext}
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter
import org.apache.parquet.hadoop.ParquetOutputCommitter

import org.apache.spark.internal.io.FileCommitProtocol.TaskCommitMessage
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.execution.datasources.SQLHadoopMapReduceCommitProtocol
import org.apache.spark.sql.internal.SQLConf

/**
 * Spark's commit protocol, except that an overwrite removes the earlier output when the job commits,
 * and not before its tasks run. So a failed job loses nothing, and a query may read its own target.
 *
 * This relies on Hadoop's default committer, which keeps the new files under `_temporary` until the
 * job commits. With any other committer, the earlier output is deleted first, as Spark does.
 */
final class OverwriteProtocol(jobId: String, path: String, dynamicPartitionOverwrite: Boolean)
    extends SQLHadoopMapReduceCommitProtocol(jobId, path, dynamicPartitionOverwrite) {

  /** What the overwrite replaces: the target, or some of its partitions. Empty on executors. */
  @transient private lazy val replaced = mutable.Buffer.empty[Path]
  @transient private var system: FileSystem = _

  /** Where the job writes if its target is a file, which can't hold a `_temporary` folder. */
  private var draft = Option.empty[String]

  private def target = system.makeQualified(new Path(path))
  private def temporary = new Path(target, FileOutputCommitter.PENDING_DIR_NAME)

  override def deleteWithJob(fs: FileSystem, doomed: Path, recursive: Boolean): Boolean = {
    system = fs match {
      // Its listings hide the checksum files, which must go too.
      case checksummed: ChecksumFileSystem => checksummed.getRawFileSystem
      case other => other
    }
    replaced += system.makeQualified(doomed)
    if (replaced.last == target) {
      if (system.getFileStatus(target).isFile) draft = Some(Replacement.draftFor(target).toString)
      // The committer would take the finished tasks of a killed job for this one's.
      else Replacement.delete(system, temporary)
    }
    true
  }

  override protected def setupCommitter(context: TaskAttemptContext): OutputCommitter = {
    val committer = super.setupCommitter(context)
    if (OverwriteProtocol.isDefault(committer, context)) {
      draft.fold(committer)(folder => new FileOutputCommitter(new Path(folder), context))
    } else {
      if (replaced.nonEmpty && context.getConfiguration.getBoolean(KeepInput.ReadsTarget, false)) {
        throw KeepInput.refusal(target)
      }
      replaced.foreach(Replacement.delete(system, _))
      replaced.clear()
      draft = None
      committer
    }
  }

  override def commitJob(job: JobContext, tasks: Seq[TaskCommitMessage]): Unit =
    if (replaced.isEmpty) super.commitJob(job, tasks)
    else {
      Replacement.replace(system, output) {
        super.commitJob(job, tasks)
        draft.foreach(folder => Replacement.rename(system, new Path(folder), target))
      }
    }

  override def abortJob(job: JobContext): Unit = Replacement.withoutInterrupt {
    super.abortJob(job)
    draft.foreach(folder => system.delete(new Path(folder), true))
  }

  /** All that is at the replaced paths, apart from `backups` and this job's uncommitted files. */
  private def output(backups: Set[Path]): Seq[Path] = {
    val staged = if (draft.isDefined) Nil else Seq(temporary, system.makeQualified(stagingDir))
    val kept = backups ++ staged
    def within(entry: Path): Seq[Path] =
      if (kept(entry)) Nil
      else if (!kept.exists(Paths.isInside(_, entry))) Seq(entry)
      else system.listStatus(entry).toSeq.flatMap(child => within(child.getPath))
    // A partition with a location of its own may lie inside another replaced folder.
    val outermost = replaced.filterNot(inner => replaced.exists(Paths.isInside(inner, _)))
    outermost.toVector.distinct.filter(system.exists).flatMap(within)
  }
}

private[rust] object OverwriteProtocol {
  private val Setting = SQLConf.FILE_COMMIT_PROTOCOL_CLASS

  /** Leaves a protocol that the user or the platform has chosen, even if that is Spark's own. */
  def install(session: SparkSession): SparkSession = {
    val conf = session.sessionState.conf
    val isSparks = conf.getConf(Setting) == classOf[SQLHadoopMapReduceCommitProtocol].getName
    if (isSparks && !conf.contains(Setting.key)) {
      conf.setConf(Setting, classOf[OverwriteProtocol].getName)
    }
    session
  }

  def isInstalled(conf: SQLConf): Boolean =
    conf.getConf(Setting) == classOf[OverwriteProtocol].getName

  /** With version 2 of its algorithm, the committer moves each task's files into place at once. */
  private def isDefault(committer: OutputCommitter, context: TaskAttemptContext) =
    Seq[Class[_]](classOf[FileOutputCommitter], classOf[ParquetOutputCommitter])
      .contains(committer.getClass) &&
      context.getConfiguration.get(FileOutputCommitter.FILEOUTPUTCOMMITTER_ALGORITHM_VERSION) == "1"
}
