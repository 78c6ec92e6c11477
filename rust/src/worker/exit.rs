//! Ends the worker's process.

use std::io::{self, Write};

use crate::sys;

/// A closed pipe is no failure, since that is how the executor dismisses a worker.
pub(super) fn exit(outcome: io::Result<()>) -> ! {
    use io::ErrorKind::{BrokenPipe, UnexpectedEof};
    let failure = outcome.err().filter(|error| !matches!(error.kind(), BrokenPipe | UnexpectedEof));
    match &failure {
        Some(error) => _ = writeln!(io::stderr(), "firesteel: the worker failed: {error}"),
        // The executor has gone, so nobody else is left to end the worker's children.
        None => sys::kill_own_process_group(),
    }
    // Exit handlers are skipped, since a UDF may still be running.
    sys::exit_immediately(failure.is_some().into())
}
