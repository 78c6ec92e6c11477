//! The kinds of prediction task, and the error of a search that fails.

/// What a search predicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// One of exactly two classes.
    Binary,
    /// One of two or more classes.
    Multiclass,
    /// A number.
    Regression,
}

pub(super) fn model_error(message: impl Into<String>) -> crate::Error {
    crate::Error::new(crate::ErrorKind::Model, message)
}
