//! The error with which a worker fails a task.

use crate::Error;

/// Why a task fails, as the complete message that the app will show.
pub(super) struct Failure(pub(super) String);

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self(message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(format!("the worker failed: {error}"))
    }
}
