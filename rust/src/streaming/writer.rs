//! `DataStreamWriter`: describes a stream's sink, trigger and output mode, and starts the query.

use std::path::Path;
use std::time::Duration;

use super::StreamingQuery;
use super::batches::BatchSink;
use super::query::millis;
use crate::bridge::{Term, ToJvm};
use crate::sql::args::{named_enum, names};
use crate::sql::options::{self, Locations, chained_builder, option_methods};
use crate::sql::{DataFrame, IntoNames, SparkSession};
use crate::{Error, Result, scala_api};

named_enum! {
    /// Which rows of a query's result each batch writes.
    OutputMode {
        /// Those that are new and can't change any more. This is the default.
        Append = "append",
        /// Those that are new or have changed.
        Update = "update",
        /// All of them. It needs an aggregation.
        Complete = "complete",
    }
}

/// When a query runs its batches. By default, each starts as soon as there is data for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Trigger {
    /// A batch at this interval, if there is data.
    ProcessingTime(Duration),
    /// As many batches as the data that is there at the start needs. Then the query ends.
    AvailableNow,
    /// One batch, whatever limit the source has on its size. Then the query ends.
    Once,
    /// No batches: tasks run without end, and a checkpoint is written at this interval.
    Continuous(Duration),
    /// Batches of this length, whose rows go on as they arrive. Needs Spark 4.1.
    RealTime(Duration),
}

impl Trigger {
    fn term(self) -> Term {
        let make = |name, interval: Option<Duration>| {
            let args = Vec::from_iter(interval.map(|interval| millis(interval).into_term()));
            Term::call_static("org.apache.spark.sql.streaming.Trigger", name, args)
        };
        match self {
            Self::ProcessingTime(interval) => make("ProcessingTime", Some(interval)),
            Self::AvailableNow => make("AvailableNow", None),
            Self::Once => make("Once", None),
            Self::Continuous(interval) => make("Continuous", Some(interval)),
            Self::RealTime(length) => make("RealTime", Some(length)).since(4, 1, "RealTime"),
        }
    }
}

/// Describes a streaming query. Nothing reaches Spark until a method starts it.
///
/// ```no_run
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let lines = spark.read_stream().text("inbox")?;
/// let writer = lines.write_stream().trigger(Trigger::AvailableNow);
/// writer.checkpoint_location("checkpoint").start_with_path("lines")?.await_termination()?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing is written until the query is started"]
pub struct DataStreamWriter {
    pub(super) session: SparkSession,
    pub(super) frame: DataFrame,
    pub(super) chain: Term,
    pub(super) locations: Locations,
    pub(super) sink: Option<RustSink>,
}

/// A sink that runs Rust code. It is attached only when the query starts, so that a later `format`
/// can't replace it.
#[derive(Clone)]
pub(super) enum RustSink {
    Batches(BatchSink),
    Rows { code: Term, columns: Term },
}

chained_builder!(DataStreamWriter);

impl DataFrame {
    /// Starts to describe a query that writes this stream.
    pub fn write_stream(&self) -> DataStreamWriter {
        let session = self.spark_session().clone();
        DataStreamWriter {
            session,
            frame: self.clone(),
            chain: self.term().call("writeStream", ()),
            locations: Locations::default(),
            sink: None,
        }
    }
}

impl DataStreamWriter {
    /// Names a file format, or a sink such as `kafka`, `delta`, `console` or `memory`. The default
    /// is Parquet.
    pub fn format(self, format: &str) -> Self {
        Self { locations: self.locations.with_format(format), ..self }
            .then("format", (options::format(format),))
    }

    option_methods!(locations);

    /// Says which rows each batch writes.
    pub fn output_mode(self, mode: OutputMode) -> Self {
        self.then("outputMode", (mode.name(),))
    }

    /// Says when batches run.
    pub fn trigger(self, trigger: Trigger) -> Self {
        self.then("trigger", (trigger.term(),))
    }

    /// Names the folder where the query keeps its offsets and state, and from which it resumes.
    pub fn checkpoint_location(self, path: impl AsRef<Path>) -> Self {
        let path = self.session.path(path);
        self.then("option", ("checkpointLocation", path))
    }

    /// Names the query, as no other that is active may be. The `memory` sink's view has this name.
    pub fn query_name(self, name: &str) -> Self {
        self.then("queryName", (name,))
    }

    /// Writes a folder for each value of `columns`.
    pub fn partition_by(self, columns: impl IntoNames) -> Self {
        self.then("partitionBy", (names(columns),))
    }

    /// Keeps rows that are alike in `columns` together, where the format can. Needs Spark 4.0.
    pub fn cluster_by(self, columns: impl IntoNames) -> Self {
        self.then("clusterBy", (names(columns).since(4, 0, "cluster_by"),))
    }

    /// Starts the query, to a sink that needs no path or has it as an option.
    #[track_caller]
    pub fn start(&self) -> Result<StreamingQuery> {
        self.launch(None, None)
    }

    /// Starts the query, to a folder of files in the chosen [`format`](Self::format).
    ///
    /// A folder that holds other rows is refused, unless the query resumes the stream that wrote
    /// them.
    #[track_caller]
    pub fn start_with_path(&self, path: impl AsRef<Path>) -> Result<StreamingQuery> {
        self.launch(Some(self.locations.resolve(&self.session, path)), None)
    }

    /// Starts the query, to a table. The table is created if there is none.
    #[track_caller]
    pub fn to_table(&self, table: &str) -> Result<StreamingQuery> {
        self.launch(None, Some(table))
    }

    /// Attaches any Rust sink, and starts the query. The app then owns the query, which stops when
    /// the app ends.
    #[track_caller]
    fn launch(&self, path: Option<Term>, table: Option<&str>) -> Result<StreamingQuery> {
        let (chain, mut sink) = (self.locations.apply(&self.session, &self.chain), None);
        let writer = match &self.sink {
            None => {
                let args = (chain, &self.session, path.clone(), table);
                Term::call_static(scala_api::FILE_SINK_CHECK, "checked", args)
            }
            Some(_) if path.is_some() || table.is_some() => {
                let message = "`foreach` or `foreach_batch` is the query's sink, so it has no \
                               table or path; use `start`";
                return Err(Error::invalid(message).at_caller());
            }
            Some(RustSink::Rows { code, columns }) => Term::call_static(
                scala_api::FOREACH_SINK,
                "attach",
                (chain, code.clone(), columns.clone()),
            ),
            Some(RustSink::Batches(closure)) => {
                let callback = sink.insert(closure.callback(self.session.jvm())?);
                Term::call_static(scala_api::QUERIES, "foreachBatch", (chain, &*callback))
            }
        };
        let started = match table {
            Some(table) => writer.call("toTable", (table,)),
            None => writer.call("start", Vec::from_iter(path)),
        };
        let owned = Term::call_static(scala_api::QUERIES, "own", (started, &sink));
        let query = self.session.eval(&owned);
        if let (Err(_), Some(callback)) = (&query, sink) {
            callback.call::<()>("close", ())?;
        }
        StreamingQuery::new(&self.session, query?)
    }
}

impl DataStreamWriter {
    /// Gives each batch and its number to `closure`, in this process. It replaces any other sink.
    ///
    /// The batch is an ordinary frame, and the closure may make any call. An error or a panic fails
    /// the query. A batch that was not finished comes again with the same number when the query
    /// resumes, so a write that is keyed by that number happens exactly once. A query that keeps
    /// state fails unless the closure reads the batch to its end, since only that saves the state.
    ///
    /// Until the closure returns, calls on the batch, on frames derived from it and on its session
    /// belong to the query on any thread: they have the batch's id, and `stop` cancels them.
    ///
    /// ```no_run
    /// use firesteel::prelude::*;
    ///
    /// # let spark = SparkSession::builder().get_or_create()?;
    /// let lines = spark.read_stream().text("inbox")?;
    /// let writer = lines.write_stream().foreach_batch(|batch, id| {
    ///     batch.write().mode(SaveMode::Overwrite).text(format!("lines/batch={id}"))?;
    ///     Ok(())
    /// });
    /// writer.checkpoint_location("checkpoint").start()?.await_termination()?;
    /// # Ok::<(), firesteel::Error>(())
    /// ```
    #[track_caller]
    pub fn foreach_batch(
        self,
        closure: impl FnMut(DataFrame, i64) -> anyhow::Result<()> + Send + 'static,
    ) -> Self {
        let sink = BatchSink::new(closure);
        Self { sink: Some(RustSink::Batches(sink)), ..self }
    }
}
