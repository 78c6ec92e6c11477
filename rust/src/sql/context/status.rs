//! Reports the status of jobs, stages and executors.

use super::SparkContext;
use crate::Result;
use crate::bridge::{JvmArgs, Term};
use crate::sql::records::records;

/// Reports on recent jobs, stages and executors. It may lag a little behind them.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let tracker = spark.spark_context().status_tracker();
/// assert_eq!(tracker.get_job_info(1_000_000)?, None);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StatusTracker {
    context: SparkContext,
}

impl SparkContext {
    /// Reports on jobs, stages and executors.
    pub fn status_tracker(&self) -> StatusTracker {
        StatusTracker { context: self.clone() }
    }
}

/// How far a job has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
#[non_exhaustive]
pub enum JobStatus {
    /// It has not ended.
    Running,
    /// It ended well.
    Succeeded,
    /// It failed, or was cancelled.
    Failed,
    /// Spark can't tell.
    #[serde(other)]
    Unknown,
}

records! {
    /// A job, from [`StatusTracker::get_job_info`].
    pub struct JobInfo {
        /// Its number.
        pub job_id: i32,
        /// The numbers of its stages.
        pub stage_ids: Vec<i32>,
        /// How far it has come.
        pub status: JobStatus,
    }

    /// A stage, from [`StatusTracker::get_stage_info`].
    pub struct StageInfo {
        /// Its number.
        pub stage_id: i32,
        /// How many times it has been tried before.
        pub current_attempt_id: i32,
        /// The call that started it.
        pub name: String,
        /// How many tasks it has.
        pub num_tasks: usize,
        /// How many of them are running.
        pub num_active_tasks: usize,
        /// How many have succeeded.
        pub num_completed_tasks: usize,
        /// How many have failed.
        pub num_failed_tasks: usize,
    }

    /// An executor or the driver, from [`StatusTracker::get_executor_infos`].
    pub struct ExecutorInfo {
        /// The machine that it runs on.
        pub host: String,
        /// The port of its block manager.
        pub port: i32,
        /// The bytes that its cache takes up.
        pub cache_size: i64,
        /// How many tasks it is running.
        pub num_running_tasks: usize,
        /// The bytes of its heap that storage uses.
        pub used_on_heap_storage_memory: i64,
        /// The bytes outside its heap that storage uses.
        pub used_off_heap_storage_memory: i64,
        /// The bytes of its heap that storage may use.
        pub total_on_heap_storage_memory: i64,
        /// The bytes outside its heap that storage may use.
        pub total_off_heap_storage_memory: i64,
    }
}

impl StatusTracker {
    fn term(&self, method: &str, args: impl JvmArgs) -> Term {
        self.context.term().call("statusTracker", ()).call(method, args)
    }

    /// The jobs that are running.
    #[track_caller]
    pub fn get_active_job_ids(&self) -> Result<Vec<i32>> {
        self.context.session.eval(&self.term("getActiveJobIds", ()))
    }

    /// The stages that are running.
    #[track_caller]
    pub fn get_active_stage_ids(&self) -> Result<Vec<i32>> {
        self.context.session.eval(&self.term("getActiveStageIds", ()))
    }

    /// A group's jobs, running or ended. With `None`, the jobs that are in no group.
    #[track_caller]
    pub fn get_job_ids_for_group<'a>(&self, group: impl Into<Option<&'a str>>) -> Result<Vec<i32>> {
        self.context.session.eval(&self.term("getJobIdsForGroup", (group.into(),)))
    }

    /// The jobs that have a tag, running or ended.
    #[track_caller]
    pub fn get_job_ids_for_tag(&self, tag: &str) -> Result<Vec<i32>> {
        self.context.session.eval(&self.term("getJobIdsForTag", (tag,)))
    }

    /// A job, unless Spark has not heard of it or has forgotten it.
    #[track_caller]
    pub fn get_job_info(&self, job: i32) -> Result<Option<JobInfo>> {
        Ok(self.context.session.records(self.term("getJobInfo", (job,)))?.pop())
    }

    /// A stage, unless Spark has not heard of it or has forgotten it.
    #[track_caller]
    pub fn get_stage_info(&self, stage: i32) -> Result<Option<StageInfo>> {
        Ok(self.context.session.records(self.term("getStageInfo", (stage,)))?.pop())
    }

    /// The executors and the driver.
    #[track_caller]
    pub fn get_executor_infos(&self) -> Result<Vec<ExecutorInfo>> {
        self.context.session.records(self.term("getExecutorInfos", ()))
    }
}
