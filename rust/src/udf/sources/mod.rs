#![doc = include_str!("../../../../docs/data-sources.md")]

mod job;
mod path;
mod steps;

use arrow_array::RecordBatch;
pub use job::{Options, ReadJob, WriteJob};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::code::Code;
use super::registered::{DataSinkKind, DataSourceKind, Registered};
use crate::Result;
use crate::bridge::Term;
use crate::scala_api;
use crate::sql::SparkSession;
use crate::types::batches::{Decoded, to_columns};
use crate::types::convert::schema_of;
use crate::types::{StructType, ToSpark};
use crate::worker::{Batches, Returned};

/// A format that Spark can read. Put [`#[udf]`](macro@crate::udf) on the impl.
///
/// The value travels by serde. Every method runs in a worker: `schema` and `partitions` on the
/// driver, and `read` on the executors. The [module's guide](self) has an example.
pub trait DataSource: Serialize + DeserializeOwned + Registered<DataSourceKind> + 'static {
    /// Describes the rows of one task.
    type Partition: Serialize + DeserializeOwned;

    /// The columns. It is not asked when the reader has been given a schema.
    fn schema(&self, options: &Options) -> anyhow::Result<StructType>;

    /// Divides the rows among tasks. With no partitions there are no rows.
    fn partitions(&self, job: &ReadJob) -> anyhow::Result<Vec<Self::Partition>>;

    /// The rows of one partition. Each batch has at least [`ReadJob::columns`], found by name.
    fn read(
        &self,
        job: &ReadJob,
        partition: Self::Partition,
    ) -> anyhow::Result<impl Iterator<Item = anyhow::Result<RecordBatch>>>;
}

/// A format that Spark can write. Put [`#[udf]`](macro@crate::udf) on the impl.
///
/// The value travels by serde. Every method runs in a worker: `write` on the executors, and the
/// others on the driver. The [module's guide](self) has an example.
pub trait DataSink: Serialize + DeserializeOwned + Registered<DataSinkKind> + 'static {
    /// What a task tells `commit` or `abort`, such as the name of a file.
    type Written: Serialize + DeserializeOwned;

    /// Whether the target is there already, for the save modes `ErrorIfExists` and `Ignore`.
    ///
    /// By default it is whether the option `path` names a file or a folder, on the driver or in one
    /// of Spark's file systems. Implement it for any other kind of target, such as a table.
    fn exists(&self, job: &WriteJob) -> anyhow::Result<bool> {
        job.options().get("path").map_or(Ok(false), path::path_exists)
    }

    /// Writes one partition, which may be empty. Spark may run it more than once for a partition,
    /// so what it writes should stay unseen until `commit`.
    fn write(&self, job: &WriteJob, batches: Batches) -> anyhow::Result<Self::Written>;

    /// Runs once all partitions are written, with one result for each, in their order.
    fn commit(&self, _job: &WriteJob, _written: Vec<Self::Written>) -> anyhow::Result<()> {
        Ok(())
    }

    /// Runs if a partition or `commit` fails, or the write is cancelled, or the app ends during it.
    /// It gets the results that there are.
    fn abort(&self, _job: &WriteJob, _written: Vec<Self::Written>) -> anyhow::Result<()> {
        Ok(())
    }
}

/// Names the formats written in Rust that one session's `format(…)` can use.
///
/// The [module's guide](self) has an example.
#[derive(Clone, Debug)]
pub struct DataSourceRegistration {
    session: SparkSession,
}

impl SparkSession {
    /// Registers formats that are written in Rust.
    pub fn data_source(&self) -> DataSourceRegistration {
        DataSourceRegistration { session: self.clone() }
    }
}

impl DataSourceRegistration {
    /// Lets `read().format(name)` use `source`, in place of any earlier one of that name.
    #[track_caller]
    pub fn register<S: DataSource>(&self, name: &str, source: S) -> Result<()> {
        self.add("source", name, Code::new(S::entry(), &source))
    }

    /// Lets `write().format(name)` use `sink`, in place of any earlier one of that name.
    #[track_caller]
    pub fn register_sink<S: DataSink>(&self, name: &str, sink: S) -> Result<()> {
        self.add("sink", name, Code::new(S::entry(), &sink))
    }

    #[track_caller]
    fn add(&self, kind: &str, name: &str, code: Code) -> Result<()> {
        self.session.eval(&Term::call_static(
            scala_api::SOURCES,
            "register",
            (&self.session, kind, name, code),
        ))
    }
}

/// Gathers values, or `Result`s of them, into batches as they are asked for. A struct or a tuple
/// gives a column for each field, and any other type one column, `value`.
///
/// ```
/// let batch = firesteel::udf::sources::to_batches([("a", 1), ("b", 2)]).next().unwrap()?;
/// assert_eq!((batch.num_rows(), batch.num_columns()), (2, 2));
/// # Ok::<(), anyhow::Error>(())
/// ```
pub fn to_batches<R: Returned>(
    rows: impl IntoIterator<Item = R>,
) -> impl Iterator<Item = anyhow::Result<RecordBatch>> {
    const MAX_ROWS: usize = 4096;
    const MAX_BYTES: usize = 8 << 20;
    let mut rows = rows.into_iter().fuse();
    let mut next = move || {
        let mut out = R::Value::writer(0);
        while out.len() < MAX_ROWS && out.bytes() < MAX_BYTES {
            let Some(row) = rows.next() else { break };
            row.into_value()?.write(&mut out)?;
        }
        let rows @ 1.. = out.len() else { return Ok(None) };
        let batch = Decoded { rows, columns: to_columns::<R::Value>(out.finish()?) };
        Ok(Some(batch.into_record_batch(&schema_of::<R::Value>().to_arrow()?.into())?))
    };
    std::iter::from_fn(move || next().transpose())
}
