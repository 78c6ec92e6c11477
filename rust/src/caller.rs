//! Lets a helper thread report its calls and errors at the user's line, although the user's call
//! was made on another thread.

use std::cell::Cell;
use std::panic::Location;

type Line = &'static Location<'static>;

thread_local! {
    static CALLER_OVERRIDE: Cell<Option<Line>> = const { Cell::new(None) };
}

/// From now on, this thread's calls and errors are reported as made at `line`.
pub(crate) fn report_calls_at(line: Line) {
    CALLER_OVERRIDE.set(Some(line));
}

/// The line to report for a call that this thread made at `line`.
pub(crate) fn reported(line: Line) -> Line {
    CALLER_OVERRIDE.get().unwrap_or(line)
}
