//! The user's line, on a thread that works for a call made elsewhere.

use std::cell::Cell;
use std::panic::Location;

type Line = &'static Location<'static>;

thread_local! {
    static PRINCIPAL: Cell<Option<Line>> = const { Cell::new(None) };
}

/// From now on, this thread's calls and errors are reported as made at `line`.
pub(crate) fn stand_in_for(line: Line) {
    PRINCIPAL.set(Some(line));
}

/// The line to report for a call that this thread made at `line`.
pub(crate) fn reported(line: Line) -> Line {
    PRINCIPAL.get().unwrap_or(line)
}
