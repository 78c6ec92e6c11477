//! Long calls as futures.
//!
//! Each runs on a thread of its own, which has its own JVM thread. That thread takes over the
//! caller's job group and local properties, and adds a tag by which its jobs are cancelled.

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

/// How soon a job is cancelled that starts after its future was dropped.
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
    Waiting(Result<Origin>, Work<T>),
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

/// What Spark keeps for the thread that made an action.
struct Origin {
    session: SparkSession,
    /// An `ActionContext`.
    context: JvmObject,
    session_tags: Vec<String>,
    job_tag: String,
}

impl Origin {
    #[track_caller]
    fn note(session: &SparkSession) -> Result<Self> {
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
        let insist = move || {
            while session.spark_context().cancel_jobs_with_tag(&tag).is_ok()
                && session.jvm().call_static::<()>(scala_api::WAITS, "interrupt", (&tag,)).is_ok()
                && ended.recv_timeout(CANCEL_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
            }
        };
        if let Err(error) = thread::Builder::new().name("firesteel-cancel".into()).spawn(insist) {
            launch::notice(format_args!("warning: a dropped action was not cancelled: {error}"));
        }
    }
}

impl<T: Send + 'static> Future for Action<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        self.0 = match std::mem::replace(&mut self.0, State::Finished) {
            State::Waiting(origin, work) => State::Running(origin?.start(work)?),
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
    /// Makes a future of any blocking calls, for those that have no `_async` twin. Dropping it
    /// cancels the jobs that `work` starts on its own thread, and so makes those calls fail.
    #[track_caller]
    pub fn run_async<T>(&self, work: impl FnOnce() -> Result<T> + Send + 'static) -> Action<T> {
        Action(State::Waiting(Origin::note(self), Box::new(work)))
    }

    /// Like `run_async`, for work of this crate's, whose calls are reported as the caller's.
    #[track_caller]
    pub(crate) fn twin<T>(&self, work: impl FnOnce() -> Result<T> + Send + 'static) -> Action<T> {
        let line = Location::caller();
        self.run_async(move || {
            caller::stand_in_for(line);
            work()
        })
    }

    #[track_caller]
    pub(crate) fn eval_async<T: FromJvm>(&self, term: Term) -> Action<T> {
        let session = self.clone();
        self.twin(move || session.eval(&term))
    }

    #[track_caller]
    pub(crate) fn frame_async(&self, term: Term) -> Action<DataFrame> {
        let session = self.clone();
        self.twin(move || session.frame(&term))
    }
}

macro_rules! twins {
    ($($twin:ident$(<$t:ident>)? = $name:ident($($arg:ident: $type:ty),*) -> $output:ty;)*) => {$(
        #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") as a future.")]
        #[track_caller]
        pub fn $twin$(<$t: SparkType + Send + 'static>)?(&self, $($arg: $type),*) -> Action<$output> {
            let frame = self.clone();
            self.spark_session().twin(move || frame.$name($($arg),*))
        }
    )*};
}

impl DataFrame {
    twins! {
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
    twins! {
        collect_async = collect() -> Vec<T>;
        take_async = take(rows: usize) -> Vec<T>;
        tail_async = tail(rows: usize) -> Vec<T>;
        checkpoint_async = checkpoint() -> Dataset<T>;
        local_checkpoint_async = local_checkpoint() -> Dataset<T>;
    }
}
