//! Messages for the person who runs the app.

use std::io::Write;

/// Prints a line on standard error. `eprintln!` would panic on a closed stream, and `cargo test` would
/// capture its output while the user waits for a download.
pub(crate) fn notice(message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "firesteel: {message}");
}
