//! `StreamingQuery`: monitors, waits for and stops a running query.

use std::fmt;
use std::time::Duration;

use super::progress::parse;
use super::{StreamingQueryProgress, StreamingQueryStatus};
use crate::bridge::{JvmObject, Term, ToJvm};
use crate::sql::{Action, SparkSession};
use crate::{Error, Result, scala_api};

/// A streaming query, which runs in the background until it is stopped, fails or its app ends.
///
/// Clones are the same query, and dropping one stops nothing.
///
/// ```no_run
/// use std::time::Duration;
///
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let ticks = spark.read_stream().format("rate").load_source()?;
/// let query = ticks.write_stream().format("console").start()?;
/// while !query.await_termination_with_timeout(Duration::from_secs(10))? {
///     println!("{}", query.status()?.message);
/// }
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
pub struct StreamingQuery {
    session: SparkSession,
    object: JvmObject,
    id: String,
    run_id: String,
    name: Option<String>,
}

impl StreamingQuery {
    #[track_caller]
    pub(super) fn new(session: &SparkSession, object: JvmObject) -> Result<Self> {
        let text = |name| object.term().call(name, ()).call("toString", ());
        Ok(Self {
            id: session.eval(&text("id"))?,
            run_id: session.eval(&text("runId"))?,
            name: object.call("name", ())?,
            session: session.clone(),
            object,
        })
    }

    /// A UUID that stays the same when the query resumes from its checkpoint.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// A UUID that is new at each start. It is the job group of the query's jobs.
    pub fn run_id(&self) -> &str {
        &self.run_id
    }

    /// What [`query_name`](super::DataStreamWriter::query_name) was given.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The session that started the query.
    pub fn spark_session(&self) -> &SparkSession {
        &self.session
    }

    /// Whether the query has yet to end.
    #[track_caller]
    pub fn is_active(&self) -> Result<bool> {
        self.object.call("isActive", ())
    }

    /// What the query is doing now.
    #[track_caller]
    pub fn status(&self) -> Result<StreamingQueryStatus> {
        parse(
            &self
                .session
                .eval::<String>(&self.object.term().call("status", ()).call("json", ()))?,
        )
    }

    /// The latest report, if there is one yet.
    #[track_caller]
    pub fn last_progress(&self) -> Result<Option<StreamingQueryProgress>> {
        let Some(report) = self.object.call("lastProgress", ())? else { return Ok(None) };
        StreamingQueryProgress::read(&self.session, report).map(Some)
    }

    /// The latest reports, oldest first: as many as `spark.sql.streaming.numRecentProgressUpdates`.
    #[track_caller]
    pub fn recent_progress(&self) -> Result<Vec<StreamingQueryProgress>> {
        let reports: Vec<JvmObject> = self.object.call("recentProgress", ())?;
        reports.into_iter().map(|r| StreamingQueryProgress::read(&self.session, r)).collect()
    }

    /// Why the query failed, if it has: the error that waiting for it gives.
    #[track_caller]
    pub fn exception(&self) -> Result<Option<Error>> {
        let Some(thrown) = self.object.call::<Option<JvmObject>>("exception", ())? else {
            return Ok(None);
        };
        Ok(self.session.jvm().call_static::<()>(scala_api::QUERIES, "raise", (thrown,)).err())
    }

    /// Waits until the query has ended. If it failed, that is the error.
    #[track_caller]
    pub fn await_termination(&self) -> Result<()> {
        self.session.eval(&self.wait("termination", None))
    }

    /// Like [`await_termination`](Self::await_termination), but gives `false` if the query still
    /// runs after `timeout`.
    #[track_caller]
    pub fn await_termination_with_timeout(&self, timeout: Duration) -> Result<bool> {
        self.session.eval(&self.wait("termination", Some(timeout)))
    }

    /// [`await_termination`](Self::await_termination) as a future. Dropping it ends the wait, and
    /// not the query.
    #[track_caller]
    pub fn await_termination_async(&self) -> Action<()> {
        self.session.eval_async(self.wait("termination", None))
    }

    /// Waits until a trigger finds no new data, which on a busy source may be never. If the query
    /// fails, that is the error.
    #[track_caller]
    pub fn process_all_available(&self) -> Result<()> {
        self.session.eval(&self.wait("allAvailable", None))
    }

    /// [`process_all_available`](Self::process_all_available) as a future. Dropping it ends the
    /// wait, and not the query.
    #[track_caller]
    pub fn process_all_available_async(&self) -> Action<()> {
        self.session.eval_async(self.wait("allAvailable", None))
    }

    fn wait(&self, until: &str, timeout: Option<Duration>) -> Term {
        wait(&self.object.term(), until, timeout)
    }

    /// Stops the query and waits for that. A batch under way is given up, and runs again when the
    /// query resumes from its checkpoint.
    #[track_caller]
    pub fn stop(&self) -> Result<()> {
        self.session.jvm().call_static(scala_api::QUERIES, "stop", (self,))
    }

    /// [`stop`](Self::stop) as a future.
    #[track_caller]
    pub fn stop_async(&self) -> Action<()> {
        self.session.eval_async(Term::call_static(scala_api::QUERIES, "stop", (self,)))
    }

    /// Prints the physical plan of the latest batch.
    #[track_caller]
    pub fn explain(&self) -> Result<()> {
        self.explain_string().map(|plan| println!("{plan}"))
    }

    /// Like [`explain`](Self::explain), with the logical plans too.
    #[track_caller]
    pub fn explain_extended(&self) -> Result<()> {
        self.object.call("explainInternal", (true,)).map(|plan: String| println!("{plan}"))
    }

    /// What [`explain`](Self::explain) prints.
    #[track_caller]
    pub fn explain_string(&self) -> Result<String> {
        self.object.call("explainInternal", (false,))
    }
}

/// Builds a call of the JVM's `Waits`. Spark refuses a timeout of zero, so the least is a
/// millisecond.
pub(super) fn wait(subject: &Term, until: &str, timeout: Option<Duration>) -> Term {
    let mut args = vec![subject.clone()];
    args.extend(timeout.map(|timeout| millis(timeout).max(1).into_term()));
    Term::call_static(scala_api::WAITS, until, args)
}

/// Converts to milliseconds, rounding up so that a short duration does not become zero.
pub(super) fn millis(duration: Duration) -> i64 {
    duration.as_nanos().div_ceil(1_000_000).try_into().unwrap_or(i64::MAX)
}

impl ToJvm for StreamingQuery {
    fn into_term(self) -> Term {
        self.object.into_term()
    }
}

impl fmt::Debug for StreamingQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut query = f.debug_struct("StreamingQuery");
        query.field("name", &self.name).field("id", &self.id).field("run_id", &self.run_id).finish()
    }
}
