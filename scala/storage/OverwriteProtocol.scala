package org.apache.spark.sql.rust.storage

import scala.collection.mutable
import scala.util.{Random, Try}

import org.apache.hadoop.fs.{ChecksumFileSystem, FileSystem, Path}
import org.apache.hadoop.mapreduce.{JobContext, MRJobConfig, OutputCommitter, TaskAttemptContext}
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter
import org.apache.parquet.hadoop.ParquetOutputCommitter

import org.apache.spark.internal.io.FileCommitProtocol.TaskCommitMessage
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.execution.datasources.SQLHadoopMapReduceCommitProtocol
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.util.Utils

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
  @transient private var isDriver = false

  /**
   * This job's own folder under `_temporary`. By default all jobs share one, and so a job would commit
   * the finished tasks of one that was killed, and delete those of one that is still running.
   */
  @transient private var attempt = Option.empty[Path]

  /** Where the job writes if its target is a file, which can't hold a `_temporary` folder. */
  private var draft = Option.empty[String]

  private def target = system.makeQualified(new Path(path))
  private def temporary = new Path(target, FileOutputCommitter.PENDING_DIR_NAME)

  override def deleteWithJob(fs: FileSystem, doomed: Path, recursive: Boolean): Boolean = {
    use(fs)
    replaced += system.makeQualified(doomed)
    if (replaced.last == target && system.getFileStatus(target).isFile) {
      draft = Some(SafeOverwrite.draftFor(target).toString)
    }
    true
  }

  private def use(fs: FileSystem): Unit = system = fs match {
    // Its listings hide the checksum files, which must go too.
    case checksummed: ChecksumFileSystem => checksummed.getRawFileSystem
    case other => other
  }

  override protected def setupCommitter(context: TaskAttemptContext): OutputCommitter = {
    val committer = super.setupCommitter(context)
    val conf = context.getConfiguration
    if (!OverwriteProtocol.isDefault(committer, context)) {
      if (replaced.nonEmpty && conf.getBoolean(RefuseSelfOverwrite.ReadsTarget, false)) {
        throw RefuseSelfOverwrite.refusal(target)
      }
      replaced.foreach(SafeOverwrite.delete(system, _))
      replaced.clear()
      draft = None
      committer
    } else if (draft.isDefined) new FileOutputCommitter(new Path(draft.get), context)
    // A dynamic overwrite has a staging folder of its own, and tasks get the driver's settings.
    else if (!isDriver || dynamicPartitionOverwrite) committer
    else {
      use(new Path(path).getFileSystem(conf))
      conf.setInt(MRJobConfig.APPLICATION_ATTEMPT_ID, 1 + Random.nextInt(Int.MaxValue))
      conf.setBoolean(FileOutputCommitter.FILEOUTPUTCOMMITTER_CLEANUP_SKIPPED, true)
      attempt = Some(FileOutputCommitter.getJobAttemptPath(context, target))
      // A committer reads its settings when it is made.
      super.setupCommitter(context)
    }
  }

  override def setupJob(job: JobContext): Unit = {
    isDriver = true
    super.setupJob(job)
  }

  override def commitJob(job: JobContext, tasks: Seq[TaskCommitMessage]): Unit = {
    if (replaced.isEmpty) PendingWrites.finishing(super.commitJob(job, tasks))
    else {
      SafeOverwrite.replace(system, output) {
        super.commitJob(job, tasks)
        draft.foreach(folder => SafeOverwrite.rename(system, new Path(folder), target))
      }
    }
    // An overwrite of the whole target also removes what killed jobs have left.
    attempt.foreach(own => cleanUp(if (replaced.contains(target)) temporary else own))
  }

  override def abortJob(job: JobContext): Unit = SafeOverwrite.withoutInterrupt {
    // Hadoop's own abort would delete the uncommitted files of every job that writes here.
    attempt.fold(super.abortJob(job))(cleanUp(_, stagingDir))
    draft.foreach(folder => cleanUp(new Path(folder)))
  }

  /** Readers skip these folders, so one that can't be deleted does no harm. */
  private def cleanUp(folders: Path*): Unit = {
    folders.foreach(folder => Utils.tryLogNonFatalError(system.delete(folder, true)))
    // This fails while another job has files there.
    Try(system.delete(temporary, false))
  }

  /** All that is at the replaced paths, apart from `backups` and this job's uncommitted files. */
  private def output(backups: Set[Path]): Seq[Path] = {
    val staged = if (draft.isDefined) Nil else Seq(temporary, system.makeQualified(stagingDir))
    val kept = backups ++ staged
    def within(entry: Path): Seq[Path] =
      if (kept(entry)) Nil
      else if (!kept.exists(HadoopPaths.isInside(_, entry))) Seq(entry)
      else system.listStatus(entry).toSeq.flatMap(child => within(child.getPath))
    // A partition with a location of its own may lie inside another replaced folder.
    val outermost = replaced.filterNot(inner => replaced.exists(HadoopPaths.isInside(inner, _)))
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
