//! Closures that JVM threads call. `Callback.scala` is the other side.
//!
//! One thread waits for the JVM to want the closure, and starts another for each run, since a run
//! may wait for a later one: a listener that restarts a query hears of the start meanwhile.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe, Location};
use std::thread;

use super::{Jvm, JvmObject};
use crate::{Error, Result, scala_api};

/// What `main` has, so that code may move from there into a closure.
const STACK_BYTES: usize = 8 << 20;

/// How a run of a closure failed.
pub(crate) struct Failure {
    pub(crate) message: String,
    /// Set if a JVM exception lies behind it.
    exception_class: Option<String>,
}

impl Failure {
    /// Runs a user's code, which `what` names and which was handed over at `line`.
    pub(crate) fn catch(
        what: impl std::fmt::Display,
        line: &Location<'_>,
        code: impl FnOnce() -> anyhow::Result<()>,
    ) -> Result<(), Self> {
        let (verb, reason, exception_class) = match panic::catch_unwind(AssertUnwindSafe(code)) {
            Ok(Ok(())) => return Ok(()),
            Ok(Err(error)) => {
                let ours = error.chain().find_map(|cause| cause.downcast_ref::<Error>());
                (
                    "failed",
                    crate::error::full_message(&*error),
                    ours.and_then(Error::exception_class).map(Into::into),
                )
            }
            Err(payload) => ("panicked", text_of(&*payload).to_owned(), None),
        };
        let message = format!("{what} {verb} at {}:{}: {reason}", line.file(), line.line());
        Err(Self { message, exception_class })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self {
            message: error.to_string(),
            exception_class: error.exception_class().map(Into::into),
        }
    }
}

fn text_of(panic: &(dyn Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

impl Jvm {
    /// Gives a `Callback` that runs `code`, which must not panic. It is dropped when that is closed.
    #[track_caller]
    pub(crate) fn callback(
        &self,
        code: impl Fn(Vec<JvmObject>) -> Result<(), Failure> + Send + Sync + 'static,
    ) -> Result<JvmObject> {
        let callback = self.call_static::<JvmObject>(scala_api::APPS, "newCallback", ())?;
        let served = callback.clone();
        let waiting = thread::Builder::new().name("firesteel-callbacks".into());
        if let Err(error) = waiting.spawn(move || serve(&served, &code)) {
            callback.call::<()>("close", ())?;
            return Err(Error::io("start a thread for a callback", error).at_caller());
        }
        Ok(callback)
    }
}

fn serve(callback: &JvmObject, code: &(impl Fn(Vec<JvmObject>) -> Result<(), Failure> + Sync)) {
    thread::scope(|scope| {
        while let Ok(Some(turn)) = callback.call::<Option<JvmObject>>("next", ()) {
            let taken = turn.clone();
            let run = move || {
                let arguments = taken.call("begin", ()).map_err(Failure::from);
                finish(&taken, arguments.and_then(code));
            };
            let thread = thread::Builder::new().name("firesteel-callback".into());
            if let Err(error) = thread.stack_size(STACK_BYTES).spawn_scoped(scope, run) {
                finish(&turn, Err(Error::io("start a thread for a callback", error).into()));
            }
        }
        // If it was the wait that failed, no caller may be left waiting in turn.
        let _ = callback.call::<()>("close", ());
    });
}

/// This fails only if the caller has given up, or the JVM has gone.
fn finish(turn: &JvmObject, outcome: Result<(), Failure>) {
    let _ = match outcome {
        Ok(()) => turn.call::<()>("succeed", ()),
        Err(failure) => turn.call("fail", (failure.message, failure.exception_class)),
    };
}
