//! Runs blocking Spark calls as futures.
//!
//! Each action runs on its own thread, which has its own JVM thread. That thread inherits the
//! caller's job group and local properties, and adds a tag by which its jobs can be cancelled.

use std::fmt;
use std::panic::{self, AssertUnwindSafe, Location};
use std::pin::Pin;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::task::{Context, Poll, ready};
use std::thread;
use std::time::Duration;

use tokio::sync::oneshot;

use super::{DataFrame, Dataset, SparkSession};
use crate::arrow::record_batch::RecordBatch;
use crate::bridge::{FromJvm, JvmObject, Term};
use crate::types::{Row, SparkType};
use crate::version::Version;
use crate::{Error, Result, caller, launch, scala_api};

/// After a future is dropped, its jobs are cancelled again at this interval until its work has
/// ended.
const CANCEL_INTERVAL: Duration = Duration::from_millis(25);

/// The future of an `_async` method. It starts when first polled, and dropping it cancels its
/// Spark jobs.
///
/// It is `Send + 'static`, needs no particular runtime, and keeps the job group, tags and local
/// properties that the calling thread had when it was made.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> firesteel::Result<()> {
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// let (few, many) = (spark.range(3)?, spark.range(500)?);
/// assert_eq!(tokio::try_join!(few.count_async(), many.count_async())?, (3, 500));
/// # Ok(()) }
/// ```
#[must_use = "an action does nothing unless it is awaited"]
pub struct Action<T>(State<T>);

type Work<T> = Box<dyn FnOnce() -> Result<T> + Send>;

enum State<T> {
    Waiting(Result<CallerContext>, Work<T>),
    Running(Running<T>),
    Finished,
}

struct Running<T> {
    outcome: oneshot::Receiver<thread::Result<Result<T>>>,
    /// Disconnects when the work has ended.
    ended: mpsc::Receiver<()>,
    session: SparkSession,
    tag: String,
}

/// The thread-local Spark state of the thread that created an action.
struct CallerContext {
    session: SparkSession,
    /// An `ActionContext`.
    context: JvmObject,
    session_tags: Vec<String>,
    job_tag: String,
}

impl CallerContext {
    #[track_caller]
    fn capture(session: &SparkSession) -> Result<Self> {
        let context = session.jvm().new_object(scala_api::ACTION_CONTEXT, ())?;
        let has_tags = session.jvm().spark_line() >= Version(4, 0);
        Ok(Self {
            session: session.clone(),
            session_tags: if has_tags { session.get_tags()? } else { Vec::new() },
            job_tag: context.call("tag", ())?,
            context,
        })
    }

    fn adopt(&self) -> Result<()> {
        self.context.call::<()>("adopt", ())?;
        self.session.set_active()?;
        self.session_tags.iter().try_for_each(|tag| self.session.add_tag(tag))
    }

    fn start<T: Send + 'static>(self, work: Work<T>) -> Result<Running<T>> {
        let (report, outcome) = oneshot::channel();
        let (alive, ended) = mpsc::channel();
        let running =
            Running { outcome, ended, session: self.session.clone(), tag: self.job_tag.clone() };
        let run = move || {
            let _alive = alive;
            let adopted = self.adopt();
            if !report.is_closed() {
                let outcome =
                    panic::catch_unwind(AssertUnwindSafe(|| adopted.and_then(|()| work())));
                let _ = report.send(outcome);
            }
        };
        let thread = thread::Builder::new().name("firesteel-action".into()).spawn(run);
        thread.map(|_| running).map_err(|error| Error::io("start a thread for an action", error))
    }
}

impl<T> Running<T> {
    fn cancel(self) {
        let Self { outcome, ended, session, tag } = self;
        drop(outcome);
        // Spark cancels only the jobs that have started, and one action may start several.
        let cancel_until_ended = move || {
            while session.spark_context().cancel_jobs_with_tag(&tag).is_ok()
                && session.jvm().call_static::<()>(scala_api::WAITS, "interrupt", (&tag,)).is_ok()
                && ended.recv_timeout(CANCEL_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
            }
        };
        if let Err(error) =
            thread::Builder::new().name("firesteel-cancel".into()).spawn(cancel_until_ended)
        {
            launch::notice(format_args!("warning: a dropped action was not cancelled: {error}"));
        }
    }
}

impl<T: Send + 'static> Future for Action<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        self.0 = match std::mem::replace(&mut self.0, State::Finished) {
            State::Waiting(caller_context, work) => State::Running(caller_context?.start(work)?),
            other => other,
        };
        let State::Running(running) = &mut self.0 else {
            return Poll::Ready(Err(Error::invalid("this action has already given its result")));
        };
        let outcome = ready!(Pin::new(&mut running.outcome).poll(context));
        self.0 = State::Finished;
        let outcome = outcome.map_err(|_| Error::internal("an action's thread ended early"))?;
        Poll::Ready(outcome.unwrap_or_else(|panic| panic::resume_unwind(panic)))
    }
}

impl<T> Drop for Action<T> {
    fn drop(&mut self) {
        if let State::Running(running) = std::mem::replace(&mut self.0, State::Finished) {
            running.cancel();
        }
    }
}

impl<T> fmt::Debug for Action<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Action").finish_non_exhaustive()
    }
}

impl SparkSession {
    /// Turns any blocking calls into a future, for those that have no `_async` version. Dropping it
    /// cancels the jobs that `work` starts on its own thread, which makes those calls fail.
    #[track_caller]
    pub fn run_async<T>(&self, work: impl FnOnce() -> Result<T> + Send + 'static) -> Action<T> {
        Action(State::Waiting(CallerContext::capture(self), Box::new(work)))
    }

    /// Like `run_async`, for this crate's own `_async` methods. Errors are reported at the user's
    /// line.
    #[track_caller]
    pub(crate) fn spawn_action<T>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Action<T> {
        let line = Location::caller();
        self.run_async(move || {
            caller::report_calls_at(line);
            work()
        })
    }

    #[track_caller]
    pub(crate) fn eval_async<T: FromJvm>(&self, term: Term) -> Action<T> {
        let session = self.clone();
        self.spawn_action(move || session.eval(&term))
    }

    #[track_caller]
    pub(crate) fn frame_async(&self, term: Term) -> Action<DataFrame> {
        let session = self.clone();
        self.spawn_action(move || session.frame(&term))
    }
}

macro_rules! async_methods {
    ($($async_name:ident$(<$t:ident>)? = $name:ident($($arg:ident: $type:ty),*) -> $output:ty;)*) => {$(
        #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") as a future.")]
        #[track_caller]
        pub fn $async_name$(<$t: SparkType + Send + 'static>)?(&self, $($arg: $type),*) -> Action<$output> {
            let frame = self.clone();
            self.spark_session().spawn_action(move || frame.$name($($arg),*))
        }
    )*};
}

impl DataFrame {
    async_methods! {
        count_async = count() -> i64;
        is_empty_async = is_empty() -> bool;
        collect_async = collect() -> Vec<Row>;
        collect_as_async<T> = collect_as() -> Vec<T>;
        to_arrow_async = to_arrow() -> Vec<RecordBatch>;
        take_async = take(rows: usize) -> Vec<Row>;
        tail_async = tail(rows: usize) -> Vec<Row>;
        show_async = show() -> ();
        checkpoint_async = checkpoint() -> DataFrame;
        local_checkpoint_async = local_checkpoint() -> DataFrame;
    }
}

impl<T: SparkType + Send + 'static> Dataset<T> {
    async_methods! {
        collect_async = collect() -> Vec<T>;
        take_async = take(rows: usize) -> Vec<T>;
        tail_async = tail(rows: usize) -> Vec<T>;
        checkpoint_async = checkpoint() -> Dataset<T>;
        local_checkpoint_async = local_checkpoint() -> Dataset<T>;
    }
}
