//! `StreamingQueryManager`: lists a session's streaming queries, and waits for them.

use std::time::Duration;

use super::StreamingQuery;
use super::query::wait;
use crate::Result;
use crate::bridge::{JvmObject, Term};
use crate::sql::{Action, SparkSession};

/// The streaming queries of one session.
///
/// ```no_run
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let first_to_end = spark.streams().await_any_termination();
/// for query in spark.streams().active()? {
///     query.stop()?;
/// }
/// first_to_end?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StreamingQueryManager {
    pub(super) session: SparkSession,
}

impl SparkSession {
    /// The session's streaming queries.
    pub fn streams(&self) -> StreamingQueryManager {
        StreamingQueryManager { session: self.clone() }
    }
}

impl StreamingQueryManager {
    pub(super) fn term(&self) -> Term {
        self.session.term().call("streams", ())
    }

    /// The queries that have yet to end.
    #[track_caller]
    pub fn active(&self) -> Result<Vec<StreamingQuery>> {
        let queries: Vec<JvmObject> = self.session.eval(&self.term().call("active", ()))?;
        queries.into_iter().map(|query| StreamingQuery::new(&self.session, query)).collect()
    }

    /// The active query with this [`id`](StreamingQuery::id).
    #[track_caller]
    pub fn get(&self, id: &str) -> Result<Option<StreamingQuery>> {
        let query: Option<JvmObject> = self.session.eval(&self.term().call("get", (id,)))?;
        query.map(|query| StreamingQuery::new(&self.session, query)).transpose()
    }

    /// Waits until any query has ended since the session began, or since
    /// [`reset_terminated`](Self::reset_terminated). If one failed, that is the error.
    #[track_caller]
    pub fn await_any_termination(&self) -> Result<()> {
        self.session.eval(&self.wait(None))
    }

    /// Like [`await_any_termination`](Self::await_any_termination), but gives `false` if none has
    /// ended after `timeout`.
    #[track_caller]
    pub fn await_any_termination_with_timeout(&self, timeout: Duration) -> Result<bool> {
        self.session.eval(&self.wait(Some(timeout)))
    }

    /// [`await_any_termination`](Self::await_any_termination) as a future. Dropping it ends the
    /// wait, and no query.
    #[track_caller]
    pub fn await_any_termination_async(&self) -> Action<()> {
        self.session.eval_async(self.wait(None))
    }

    fn wait(&self, timeout: Option<Duration>) -> Term {
        wait(&self.term(), "anyTermination", timeout)
    }

    /// Forgets the queries that have ended, so that a wait is for the next.
    #[track_caller]
    pub fn reset_terminated(&self) -> Result<()> {
        self.session.eval(&self.term().call("resetTerminated", ()))
    }
}
