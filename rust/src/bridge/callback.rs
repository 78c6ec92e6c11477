//! Lets JVM threads call Rust closures. `Callback.scala` is the other side.
//!
//! One thread waits for invocations, and starts a new thread for each, since one invocation may
//! wait for a later one. For example, a listener that restarts a query is notified of that start
//! before it returns.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe, Location};
use std::thread;

use super::{Jvm, JvmObject};
use crate::{Error, Result, scala_api};

/// The same as the main thread has, so that code can move from `main` into a closure.
const STACK_BYTES: usize = 8 << 20;

/// Why an invocation of a closure failed.
pub(crate) struct CallbackFailure {
    pub(crate) message: String,
    /// The class of the JVM exception that caused it, if one did.
    exception_class: Option<String>,
}

impl CallbackFailure {
    /// Runs the user's code, and catches its error or panic. `what` names the code in the message,
    /// and `line` is where the user registered it.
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
            Err(payload) => ("panicked", panic_message(&*payload).to_owned(), None),
        };
        let message = format!("{what} {verb} at {}:{}: {reason}", line.file(), line.line());
        Err(Self { message, exception_class })
    }
}

impl From<Error> for CallbackFailure {
    fn from(error: Error) -> Self {
        Self {
            message: error.to_string(),
            exception_class: error.exception_class().map(Into::into),
        }
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

impl Jvm {
    /// Returns a JVM `Callback` that runs `code`, which must not panic. Closing the callback drops
    /// `code`.
    #[track_caller]
    pub(crate) fn callback(
        &self,
        code: impl Fn(Vec<JvmObject>) -> Result<(), CallbackFailure> + Send + Sync + 'static,
    ) -> Result<JvmObject> {
        let callback = self.call_static::<JvmObject>(scala_api::APPS, "newCallback", ())?;
        let for_thread = callback.clone();
        let waiting = thread::Builder::new().name("firesteel-callbacks".into());
        if let Err(error) = waiting.spawn(move || serve(&for_thread, &code)) {
            callback.call::<()>("close", ())?;
            return Err(Error::io("start a thread for a callback", error).at_caller());
        }
        Ok(callback)
    }
}

fn serve(
    callback: &JvmObject,
    code: &(impl Fn(Vec<JvmObject>) -> Result<(), CallbackFailure> + Sync),
) {
    thread::scope(|scope| {
        while let Ok(Some(invocation)) = callback.call::<Option<JvmObject>>("next", ()) {
            let for_thread = invocation.clone();
            let run = move || {
                let arguments = for_thread.call("begin", ()).map_err(CallbackFailure::from);
                report_outcome(&for_thread, arguments.and_then(code));
            };
            let thread = thread::Builder::new().name("firesteel-callback".into());
            if let Err(error) = thread.stack_size(STACK_BYTES).spawn_scoped(scope, run) {
                report_outcome(
                    &invocation,
                    Err(Error::io("start a thread for a callback", error).into()),
                );
            }
        }
        // If the loop ended because `next` failed, closing releases any JVM thread that is still
        // waiting.
        let _ = callback.call::<()>("close", ());
    });
}

/// Errors are ignored, since they mean that the calling JVM thread has given up, or that the JVM
/// has gone.
fn report_outcome(invocation: &JvmObject, outcome: Result<(), CallbackFailure>) {
    let _ = match outcome {
        Ok(()) => invocation.call::<()>("succeed", ()),
        Err(failure) => invocation.call("fail", (failure.message, failure.exception_class)),
    };
}
