//! Listeners for the events of a session's streaming queries.

use std::collections::BTreeSet;
use std::panic::Location;

use chrono::{DateTime, Utc};

use super::progress::{parse, reports};
use super::{StreamingQueryManager, StreamingQueryProgress};
use crate::bridge::{CallbackFailure, JvmObject, Term};
use crate::sql::SparkSession;
use crate::{Error, Result, launch, scala_api};

/// Receives the events of every query in the session to which it is
/// [added](StreamingQueryManager::add_listener).
///
/// The methods may call Spark. A query waits for `on_query_started`. The other events come later,
/// in order, on one queue for all of Spark's stream listeners, so those methods should be quick. An
/// error or a panic is printed as a warning, and changes nothing for the query or the listener.
///
/// ```no_run
/// use firesteel::streaming::{QueryProgressEvent, StreamingQueryListener};
///
/// struct Rates;
///
/// impl StreamingQueryListener for Rates {
///     fn on_query_progress(&self, event: QueryProgressEvent) -> anyhow::Result<()> {
///         println!("{} rows a second", event.progress.processed_rows_per_second);
///         Ok(())
///     }
/// }
///
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let rates = spark.streams().add_listener(Rates)?;
/// spark.streams().remove_listener(&rates)?;
/// # Ok::<(), firesteel::Error>(())
/// ```
pub trait StreamingQueryListener: Send + Sync + 'static {
    /// A query is starting. The call that starts it has not returned yet.
    fn on_query_started(&self, _event: QueryStartedEvent) -> anyhow::Result<()> {
        Ok(())
    }

    /// A query has run a batch.
    fn on_query_progress(&self, _event: QueryProgressEvent) -> anyhow::Result<()> {
        Ok(())
    }

    /// A query has found no data for `spark.sql.streaming.noDataProgressEventInterval`.
    fn on_query_idle(&self, _event: QueryIdleEvent) -> anyhow::Result<()> {
        Ok(())
    }

    /// A query has ended.
    fn on_query_terminated(&self, _event: QueryTerminatedEvent) -> anyhow::Result<()> {
        Ok(())
    }
}

reports! {
    /// For [`StreamingQueryListener::on_query_started`].
    pub struct QueryStartedEvent {
        /// The query's [`id`](super::StreamingQuery::id).
        pub id: String,
        /// The query's [`run_id`](super::StreamingQuery::run_id).
        pub run_id: String,
        /// The query's name.
        pub name: Option<String>,
        /// When it started.
        pub timestamp: DateTime<Utc>,
        /// The job tags of the thread that started it. Before Spark 4.1 there are none.
        #[serde(default)]
        pub job_tags: BTreeSet<String>,
    }

    /// For [`StreamingQueryListener::on_query_progress`].
    pub struct QueryProgressEvent {
        /// What the batch did.
        pub progress: StreamingQueryProgress,
    }

    /// For [`StreamingQueryListener::on_query_idle`].
    pub struct QueryIdleEvent {
        /// The query's [`id`](super::StreamingQuery::id).
        pub id: String,
        /// The query's [`run_id`](super::StreamingQuery::run_id).
        pub run_id: String,
        /// When it last looked for data.
        pub timestamp: DateTime<Utc>,
    }

    /// For [`StreamingQueryListener::on_query_terminated`].
    pub struct QueryTerminatedEvent {
        /// The query's [`id`](super::StreamingQuery::id).
        pub id: String,
        /// The query's [`run_id`](super::StreamingQuery::run_id).
        pub run_id: String,
        /// If it failed, the exception and its stack trace.
        pub exception: Option<String>,
        /// Spark's name for that exception's condition, if it has one.
        pub error_class_on_exception: Option<String>,
    }
}

/// Names a listener that was added, for [`StreamingQueryManager::remove_listener`]. Dropping it
/// removes nothing.
#[derive(Clone, Debug)]
pub struct ListenerHandle(JvmObject);

impl StreamingQueryManager {
    /// Adds a listener, which stays until it is removed or the app ends.
    #[track_caller]
    pub fn add_listener(&self, listener: impl StreamingQueryListener) -> Result<ListenerHandle> {
        let (session, line) = (self.session.clone(), Location::caller());
        let callback = self.session.jvm().callback(move |arguments| {
            // Spark would only log a failure, and its log may be out of the user's sight.
            let dispatch = || dispatch(&listener, &session, arguments);
            if let Err(failure) = CallbackFailure::catch("a query listener", line, dispatch) {
                launch::notice(format_args!("warning: {}", failure.message));
            }
            Ok(())
        })?;
        let class = scala_api::LISTENER;
        self.session.eval(&Term::construct(class, (self.term(), callback))).map(ListenerHandle)
    }

    /// Removes a listener and drops it, after it has received the events so far.
    #[track_caller]
    pub fn remove_listener(&self, listener: &ListenerHandle) -> Result<()> {
        listener.0.call("remove", ())
    }
}

fn dispatch(
    listener: &dyn StreamingQueryListener,
    session: &SparkSession,
    arguments: Vec<JvmObject>,
) -> anyhow::Result<()> {
    let [kind, event] = <[JvmObject; 2]>::try_from(arguments)
        .map_err(|_| Error::internal("an event came with the wrong arguments"))?;
    let json = || event.call::<String>("json", ());
    match kind.get::<String>()?.as_str() {
        "started" => listener.on_query_started(parse(&json()?)?),
        "idle" => listener.on_query_idle(parse(&json()?)?),
        "terminated" => listener.on_query_terminated(parse(&json()?)?),
        _ => {
            let progress = StreamingQueryProgress::read(session, event.call("progress", ())?)?;
            listener.on_query_progress(QueryProgressEvent { progress })
        }
    }
}
