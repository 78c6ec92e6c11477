//! The task that a worker is serving, and the folders in which `SparkFiles` looks. A worker serves
//! one task at a time, so these are the same on all of its threads.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, PoisonError, RwLock};

use crate::protocol::worker::TaskDescription;
use crate::{Error, Result};

/// It is `None` in the app itself, which is not a worker.
static CONTEXT: RwLock<Option<WorkerContext>> = RwLock::new(None);

struct WorkerContext {
    folders: Vec<PathBuf>,
    task: Option<TaskContext>,
}

fn with_context<T>(read: impl FnOnce(&WorkerContext) -> T) -> Option<T> {
    CONTEXT.read().unwrap_or_else(PoisonError::into_inner).as_ref().map(read)
}

pub(crate) fn is_worker() -> bool {
    with_context(|_| ()).is_some()
}

pub(super) fn start(folders: &[&str], task: Option<TaskDescription<'_>>) {
    let (folders, task) = (folders.iter().map(PathBuf::from).collect(), task.map(TaskContext::new));
    *CONTEXT.write().unwrap_or_else(PoisonError::into_inner) =
        Some(WorkerContext { folders, task });
}

pub(super) fn end() {
    if let Some(context) = &mut *CONTEXT.write().unwrap_or_else(PoisonError::into_inner) {
        context.task = None;
    }
}

/// The task that Rust code on an executor is running in.
///
/// ```
/// use firesteel::udf::shared::TaskContext;
///
/// #[firesteel::udf(nondeterministic)]
/// fn is_retry() -> bool {
///     TaskContext::get().is_some_and(|task| task.attempt_number() > 0)
/// }
///
/// assert!(!is_retry()); // The driver runs no task.
/// ```
#[derive(Clone, Debug)]
pub struct TaskContext(Arc<TaskInfo>);

#[derive(Debug)]
struct TaskInfo {
    partition_id: i32,
    num_partitions: i32,
    stage_id: i32,
    stage_attempt_number: i32,
    attempt_number: i32,
    task_attempt_id: i64,
    cpus: usize,
    properties: BTreeMap<String, String>,
    resources: BTreeMap<String, Vec<String>>,
}

impl TaskContext {
    /// The current task, from any thread of a worker. The driver has none.
    pub fn get() -> Option<Self> {
        with_context(|context| context.task.clone()).flatten()
    }

    fn new(task: TaskDescription<'_>) -> Self {
        let properties = task.local_properties.into_iter();
        let resources = task.resources.into_iter();
        let owned = |addresses: Vec<&str>| addresses.into_iter().map(String::from).collect();
        Self(Arc::new(TaskInfo {
            partition_id: task.partition_id,
            num_partitions: task.num_partitions,
            stage_id: task.stage_id,
            stage_attempt_number: task.stage_attempt_number,
            attempt_number: task.attempt_number,
            task_attempt_id: task.task_attempt_id,
            cpus: task.cpus,
            properties: properties.map(|(key, value)| (key.into(), value.into())).collect(),
            resources: resources.map(|(kind, addresses)| (kind.into(), owned(addresses))).collect(),
        }))
    }

    /// The partition that the task computes, from 0.
    pub fn partition_id(&self) -> i32 {
        self.0.partition_id
    }

    /// How many partitions its stage has.
    pub fn num_partitions(&self) -> i32 {
        self.0.num_partitions
    }

    /// Its stage, as Spark's UI numbers them.
    pub fn stage_id(&self) -> i32 {
        self.0.stage_id
    }

    /// How many times the stage was attempted before.
    pub fn stage_attempt_number(&self) -> i32 {
        self.0.stage_attempt_number
    }

    /// How many times the task was attempted before.
    pub fn attempt_number(&self) -> i32 {
        self.0.attempt_number
    }

    /// A number that no other attempt of any task of the app has.
    pub fn task_attempt_id(&self) -> i64 {
        self.0.task_attempt_id
    }

    /// How many cores it may use, from `spark.task.cpus`.
    pub fn cpus(&self) -> usize {
        self.0.cpus
    }

    /// A local property of the driver's thread that started the job.
    pub fn get_local_property(&self, key: &str) -> Option<&str> {
        self.0.properties.get(key).map(String::as_str)
    }

    /// The addresses of the resources that it was given, by their kind, such as `gpu`.
    pub fn resources(&self) -> &BTreeMap<String, Vec<String>> {
        &self.0.resources
    }
}

/// Finds, on an executor, what `SparkContext::add_file` and `add_archive` sent.
///
/// ```
/// use firesteel::udf::shared::SparkFiles;
///
/// let on_the_driver = SparkFiles::get("stop_words.txt").unwrap_err();
/// assert!(on_the_driver.message().contains("added_file"));
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SparkFiles;

impl SparkFiles {
    /// Where this executor keeps the file or folder that was added under `name`.
    pub fn get(name: &str) -> Result<PathBuf> {
        let find = |context: &WorkerContext| {
            context.folders.iter().map(|folder| folder.join(name)).find(|path| path.exists())
        };
        match with_context(find) {
            Some(Some(path)) => Ok(path),
            Some(None) => Err(Error::invalid(format!(
                "this executor has no file `{name}`; send it with `SparkContext::add_file`, and \
                 name it without its folder"
            ))),
            None => Err(Error::invalid(
                "`SparkFiles` is for code on executors; on the driver, use `SparkContext::added_file`",
            )),
        }
    }
}
