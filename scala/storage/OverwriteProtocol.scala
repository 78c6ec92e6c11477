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

  /**
   * The paths that the overwrite replaces: the target, or some of its partitions. It is empty on
   * executors.
   */
  @transient private lazy val replaced = mutable.Buffer.empty[Path]
  @transient private var fileSystem: FileSystem = _
  @transient private var isDriver = false

  /**
   * This job's own folder under `_temporary`. By default all jobs share one, so a job would commit
   * the finished tasks of a killed job, and delete those of a job that is still running.
   */
  @transient private var attemptFolder = Option.empty[Path]

  /** The folder that the job writes to if its target is a file, which can't hold `_temporary`. */
  private var draft = Option.empty[String]

  private def target = fileSystem.makeQualified(new Path(path))
  private def temporary = new Path(target, FileOutputCommitter.PENDING_DIR_NAME)

  /** Only records the path. `commitJob` deletes it once the new output is in place. */
  override def deleteWithJob(fs: FileSystem, old: Path, recursive: Boolean): Boolean = {
    setFileSystem(fs)
    replaced += fileSystem.makeQualified(old)
    if (replaced.last == target && fileSystem.getFileStatus(target).isFile) {
      draft = Some(SafeOverwrite.temporaryPathFor(target).toString)
    }
    true
  }

  private def setFileSystem(fs: FileSystem): Unit = fileSystem = fs match {
    // A checksummed file system hides its checksum files from listings, but they must be replaced
    // too.
    case checksummed: ChecksumFileSystem => checksummed.getRawFileSystem
    case other => other
  }

  override protected def setupCommitter(context: TaskAttemptContext): OutputCommitter = {
    val committer = super.setupCommitter(context)
    val conf = context.getConfiguration
    if (!OverwriteProtocol.stagesUntilCommit(committer, context)) {
      if (replaced.nonEmpty && conf.getBoolean(RefuseSelfOverwrite.ReadsTarget, false)) {
        throw RefuseSelfOverwrite.refusal(target)
      }
      replaced.foreach(SafeOverwrite.delete(fileSystem, _))
      replaced.clear()
      draft = None
      committer
    } else if (draft.isDefined) new FileOutputCommitter(new Path(draft.get), context)
    // A dynamic overwrite has a staging folder of its own, and tasks get the driver's settings.
    else if (!isDriver || dynamicPartitionOverwrite) committer
    else {
      setFileSystem(new Path(path).getFileSystem(conf))
      conf.setInt(MRJobConfig.APPLICATION_ATTEMPT_ID, 1 + Random.nextInt(Int.MaxValue))
      conf.setBoolean(FileOutputCommitter.FILEOUTPUTCOMMITTER_CLEANUP_SKIPPED, true)
      attemptFolder = Some(FileOutputCommitter.getJobAttemptPath(context, target))
      // A committer reads its settings when it is made.
      super.setupCommitter(context)
    }
  }

  override def setupJob(job: JobContext): Unit = {
    isDriver = true
    super.setupJob(job)
  }

  override def commitJob(job: JobContext, tasks: Seq[TaskCommitMessage]): Unit = {
    if (replaced.isEmpty) PendingWrites.runToCompletion(super.commitJob(job, tasks))
    else {
      SafeOverwrite.replace(fileSystem, listOutput) {
        super.commitJob(job, tasks)
        draft.foreach(folder => SafeOverwrite.rename(fileSystem, new Path(folder), target))
      }
    }
    // An overwrite of the whole target also removes what killed jobs have left.
    attemptFolder.foreach(own => cleanUp(if (replaced.contains(target)) temporary else own))
  }

  override def abortJob(job: JobContext): Unit = SafeOverwrite.withoutInterrupt {
    // Hadoop's own abort would delete the uncommitted files of every job that writes here.
    attemptFolder.fold(super.abortJob(job))(cleanUp(_, stagingDir))
    draft.foreach(folder => cleanUp(new Path(folder)))
  }

  /** Readers skip these folders, so one that can't be deleted does no harm. */
  private def cleanUp(folders: Path*): Unit = {
    folders.foreach(folder => Utils.tryLogNonFatalError(fileSystem.delete(folder, true)))
    // This fails while another job has files there.
    Try(fileSystem.delete(temporary, false))
  }

  /** Lists everything at the replaced paths, except `backups` and this job's uncommitted files. */
  private def listOutput(backups: Set[Path]): Seq[Path] = {
    val staged = if (draft.isDefined) Nil else Seq(temporary, fileSystem.makeQualified(stagingDir))
    val kept = backups ++ staged
    def listBelow(entry: Path): Seq[Path] =
      if (kept(entry)) Nil
      else if (!kept.exists(HadoopPaths.isInside(_, entry))) Seq(entry)
      else fileSystem.listStatus(entry).toSeq.flatMap(child => listBelow(child.getPath))
    // A partition with a location of its own may lie inside another replaced folder.
    val outermost = replaced.filterNot(inner => replaced.exists(HadoopPaths.isInside(inner, _)))
    outermost.toVector.distinct.filter(fileSystem.exists).flatMap(listBelow)
  }
}

private[rust] object OverwriteProtocol {
  private val Setting = SQLConf.FILE_COMMIT_PROTOCOL_CLASS

  /** Makes this the session's commit protocol, unless the user or the platform has chosen one. */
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

  /**
   * Whether the committer holds new files back until the job commits. With version 2 of its
   * algorithm, it moves each task's files into place at once.
   */
  private def stagesUntilCommit(committer: OutputCommitter, context: TaskAttemptContext) =
    Seq[Class[_]](classOf[FileOutputCommitter], classOf[ParquetOutputCommitter])
      .contains(committer.getClass) &&
      context.getConfiguration.get(FileOutputCommitter.FILEOUTPUTCOMMITTER_ALGORITHM_VERSION) == "1"
}
