//! `SparkContext`, which all of an app's sessions share: the cluster, its jobs and its files.

mod file_system;
mod jobs;
mod status;

pub use file_system::{FileStatus, FileSystem};
pub use status::{ExecutorInfo, JobInfo, JobStatus, StageInfo, StatusTracker};

use std::collections::BTreeMap;
use std::path::Path;

use chrono::{DateTime, Utc};

use super::SparkSession;
use super::args::named_enum;
use crate::Result;
use crate::bridge::{FromJvm, JvmArgs, Term, ToJvm};
use crate::scala_api;

named_enum! {
    /// The least severe messages that Spark's log keeps.
    LogLevel {
        /// Everything.
        All = "ALL",
        /// The finest detail.
        Trace = "TRACE",
        /// Detail for finding faults.
        Debug = "DEBUG",
        /// Each job, stage and task.
        Info = "INFO",
        /// Warnings.
        Warn = "WARN",
        /// Errors.
        Error = "ERROR",
        /// Errors that end the JVM.
        Fatal = "FATAL",
        /// Nothing.
        Off = "OFF",
    }
}

/// The app's connection to its cluster. Job groups, tags and local properties belong to the thread
/// that sets them.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let context = spark.spark_context();
/// context.set_local_property("team", "search")?;
/// assert_eq!(context.get_local_property("team")?.as_deref(), Some("search"));
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SparkContext {
    pub(crate) session: SparkSession,
}

impl SparkSession {
    /// The app's connection to its cluster.
    pub fn spark_context(&self) -> SparkContext {
        SparkContext { session: self.clone() }
    }
}

impl ToJvm for SparkContext {
    fn into_term(self) -> Term {
        self.term()
    }
}

impl SparkContext {
    pub(crate) fn term(&self) -> Term {
        self.session.term().call("sparkContext", ())
    }

    #[track_caller]
    pub(super) fn call<T: FromJvm>(&self, method: &str, args: impl JvmArgs) -> Result<T> {
        self.session.eval(&self.term().call(method, args))
    }

    /// The name that Spark's UI shows.
    #[track_caller]
    pub fn app_name(&self) -> Result<String> {
        self.call("appName", ())
    }

    /// The cluster's identifier for this run.
    #[track_caller]
    pub fn application_id(&self) -> Result<String> {
        self.call("applicationId", ())
    }

    /// Where tasks run, such as `local[*]`.
    #[track_caller]
    pub fn master(&self) -> Result<String> {
        self.call("master", ())
    }

    /// The user that the app runs as.
    #[track_caller]
    pub fn spark_user(&self) -> Result<String> {
        self.call("sparkUser", ())
    }

    /// When the context started.
    #[track_caller]
    pub fn start_time(&self) -> Result<DateTime<Utc>> {
        Ok(DateTime::from_timestamp_millis(self.call("startTime", ())?).unwrap_or_default())
    }

    /// Whether the context has been stopped.
    #[track_caller]
    pub fn is_stopped(&self) -> Result<bool> {
        self.call("isStopped", ())
    }

    /// How many partitions Spark makes when nothing says otherwise.
    #[track_caller]
    pub fn default_parallelism(&self) -> Result<usize> {
        self.call("defaultParallelism", ()).map(|count: i32| count as usize)
    }

    /// The address of Spark's UI, unless it is turned off.
    #[track_caller]
    pub fn ui_web_url(&self) -> Result<Option<String>> {
        self.call("uiWebUrl", ())
    }

    /// The settings that the context started with.
    #[track_caller]
    pub fn get_conf(&self) -> Result<BTreeMap<String, String>> {
        self.session.eval(&Term::call_static(scala_api::SESSIONS, "settings", (self,)))
    }

    /// Changes how much Spark logs.
    #[track_caller]
    pub fn set_log_level(&self, level: LogLevel) -> Result<()> {
        self.call("setLogLevel", (level.name(),))
    }

    /// Names the folder for [`DataFrame::checkpoint`](super::DataFrame::checkpoint). On a cluster,
    /// every executor must reach it.
    #[track_caller]
    pub fn set_checkpoint_dir(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.call("setCheckpointDir", (self.session.path(folder),))
    }

    /// The URI of the folder that Spark made for checkpoints, inside the one that was named.
    #[track_caller]
    pub fn get_checkpoint_dir(&self) -> Result<Option<String>> {
        self.call("getCheckpointDir", ())
    }

    /// Sends a file to every executor.
    #[track_caller]
    pub fn add_file(&self, path: impl AsRef<Path>) -> Result<()> {
        self.call("addFile", (self.session.path(path),))
    }

    /// Sends a folder to every executor. On a cluster it must be in a shared file system.
    #[track_caller]
    pub fn add_file_recursive(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.call("addFile", (self.session.path(folder), true))
    }

    /// Sends a zip, tar or jar file to every executor, and unpacks it there.
    #[track_caller]
    pub fn add_archive(&self, path: impl AsRef<Path>) -> Result<()> {
        self.call("addArchive", (self.session.path(path),))
    }

    /// Where the driver keeps its copy of the added file or archive of that name.
    #[doc(alias = "SparkFiles")]
    #[track_caller]
    pub fn added_file(&self, name: &str) -> Result<std::path::PathBuf> {
        let path = Term::call_static("org.apache.spark.SparkFiles", "get", (name,));
        self.session.eval::<String>(&path).map(Into::into)
    }

    /// Makes a jar's classes available to the driver and to every executor.
    #[track_caller]
    pub fn add_jar(&self, path: impl AsRef<Path>) -> Result<()> {
        let args = (self, self.session.path(path));
        self.session.eval(&Term::call_static(scala_api::JARS, "add", args))
    }

    /// The URIs of the files that were added.
    #[track_caller]
    pub fn list_files(&self) -> Result<Vec<String>> {
        self.call("listFiles", ())
    }

    /// The URIs of the archives that were added.
    #[track_caller]
    pub fn list_archives(&self) -> Result<Vec<String>> {
        self.call("listArchives", ())
    }

    /// The URIs of the jars that were added.
    #[track_caller]
    pub fn list_jars(&self) -> Result<Vec<String>> {
        self.call("listJars", ())
    }

    /// Changes one of Hadoop's settings, such as `fs.s3a.endpoint`, for every session.
    #[track_caller]
    pub fn set_hadoop_conf(&self, key: &str, value: impl ToString) -> Result<()> {
        let conf = self.term().call("hadoopConfiguration", ());
        self.session.eval(&conf.call("set", (key, value.to_string())))
    }

    /// One of Hadoop's settings.
    #[track_caller]
    pub fn get_hadoop_conf(&self, key: &str) -> Result<Option<String>> {
        self.session.eval(&self.term().call("hadoopConfiguration", ()).call("get", (key,)))
    }
}
