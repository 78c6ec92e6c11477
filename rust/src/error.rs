//! The error type that every fallible call in this crate returns.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::Location;
use std::sync::Arc;

/// The result of every fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Spark, or other JVM code, threw an exception.
    Spark,
    /// Rust code on an executor returned an error, panicked or died.
    Udf,
    /// A closure that Spark called in this process returned an error or panicked.
    Callback,
    /// A value or a schema does not fit the Rust type that was asked for.
    Type,
    /// An argument can't be used as given.
    InvalidArgument,
    /// The running Spark is too old for the call.
    Unsupported,
    /// Java, Spark or ONNX Runtime could not be found, installed or started.
    Setup,
    /// The JVM can't be reached, or has gone.
    Connection,
    /// A model could not be trained, exported, loaded or run.
    Model,
    /// A local file could not be read or written.
    Io,
    /// A bug in firesteel itself.
    Internal,
}

/// Any failure, from a misspelt column to a JVM that has gone.
///
/// It prints as a few lines: the cause, then the Rust line that made the call. `Debug` prints the
/// same, so that `main` and `unwrap` stay readable. [`jvm_trace`](Self::jvm_trace) has the rest.
///
/// Where another Rust error led to it, such as an `std::io::Error`, that is its
/// [`source`](std::error::Error::source). The message quotes it, and so is complete by itself.
///
/// ```
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let error = spark.range(3)?.select("idd").unwrap_err();
/// assert_eq!(error.error_class(), Some("UNRESOLVED_COLUMN.WITH_SUGGESTION"));
/// assert_eq!(error.sql_state(), Some("42703"));
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    causes: Vec<Cause>,
    trace: Option<String>,
    caller: Option<&'static Location<'static>>,
    source: Option<Arc<anyhow::Error>>,
}

/// One JVM exception in the chain behind an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    pub(crate) class: String,
    pub(crate) message: String,
    pub(crate) error_class: Option<String>,
    pub(crate) sql_state: Option<String>,
    pub(crate) parameters: BTreeMap<String, String>,
}

impl Cause {
    /// The exception's class, such as `java.io.FileNotFoundException`.
    pub fn exception_class(&self) -> &str {
        &self.class
    }

    /// The exception's whole message.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Spark's name for the condition, such as `DIVIDE_BY_ZERO`.
    pub fn error_class(&self) -> Option<&str> {
        self.error_class.as_deref()
    }

    /// The five-character SQLSTATE.
    pub fn sql_state(&self) -> Option<&str> {
        self.sql_state.as_deref()
    }

    /// The values that Spark put into the message, by name.
    pub fn message_parameters(&self) -> &BTreeMap<String, String> {
        &self.parameters
    }
}

/// The class and the message, as the JVM prints them.
impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.class, self.message)
    }
}

impl Error {
    /// `message` names the cause and, where there is one, the remedy.
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let (message, causes) = (message.into(), Vec::new());
        Self(Box::new(Details { kind, message, causes, trace: None, caller: None, source: None }))
    }

    /// An error whose message is that of `source`.
    pub(crate) fn wrap(kind: ErrorKind, source: impl Into<anyhow::Error>) -> Self {
        let source = source.into();
        Self::new(kind, full_message(&*source)).with_source(source)
    }

    /// Keeps `source`, and adds a colon and its message to this error's message.
    pub(crate) fn because(mut self, source: impl Into<anyhow::Error>) -> Self {
        let source = source.into();
        self.0.message = format!("{}: {}", self.0.message, full_message(&*source));
        self.with_source(source)
    }

    /// Keeps `source`, for a message that already says what the user needs of it.
    pub(crate) fn with_source(mut self, source: impl Into<anyhow::Error>) -> Self {
        self.0.source = Some(Arc::new(source.into()));
        self
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn setup(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Setup, message)
    }

    pub(crate) fn internal(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, format!("{message}; this is a bug in firesteel"))
    }

    /// An [`internal`](Self::internal) error that `source` describes.
    pub(crate) fn unexpected(source: impl Into<anyhow::Error>) -> Self {
        let source = source.into();
        Self::internal(&source).with_source(source)
    }

    /// `action` completes "could not …", and names the file.
    pub(crate) fn io(action: impl fmt::Display, error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("could not {action}")).because(error)
    }

    /// Attaches the JVM's exceptions, outermost first, and its stack trace.
    pub(crate) fn thrown(mut self, causes: Vec<Cause>, trace: String) -> Self {
        self.0.causes = causes;
        self.0.trace = Some(trace);
        self
    }

    /// Puts `context` and a colon before the message.
    pub(crate) fn context(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// Puts `subject` before a message that is the rest of its sentence, such as "has no outputs".
    #[cfg(feature = "onnx")]
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.0.message = format!("{subject} {}", self.0.message);
        self
    }

    /// Records the line of the user's code that made the call, unless the error has one already.
    #[track_caller]
    pub(crate) fn at_caller(self) -> Self {
        self.at(Location::caller())
    }

    pub(crate) fn at(mut self, caller: &'static Location<'static>) -> Self {
        self.0.caller.get_or_insert(crate::caller::reported(caller));
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause in words, without the Rust line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Spark's name for the condition, from the outermost exception that has one.
    pub fn error_class(&self) -> Option<&str> {
        self.0.causes.iter().find_map(Cause::error_class)
    }

    /// The five-character SQLSTATE, from the outermost exception that has one.
    pub fn sql_state(&self) -> Option<&str> {
        self.0.causes.iter().find_map(Cause::sql_state)
    }

    /// The class of the exception that the JVM threw.
    pub fn exception_class(&self) -> Option<&str> {
        self.0.causes.first().map(Cause::exception_class)
    }

    /// The JVM's exceptions, outermost first. Empty when the JVM threw nothing.
    pub fn causes(&self) -> &[Cause] {
        &self.0.causes
    }

    /// The JVM's whole stack trace.
    pub fn jvm_trace(&self) -> Option<&str> {
        self.0.trace.as_deref()
    }

    /// The Rust line that made the failing call.
    pub fn location(&self) -> Option<&'static Location<'static>> {
        self.0.caller
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)?;
        let Some(caller) = self.0.caller else { return Ok(()) };
        // An error from an executor ends with a line that names its task, and the caller joins that.
        let names_task = self.0.message.lines().last().is_some_and(|l| l.starts_with("  in task "));
        let separator = if names_task { ", " } else { "\n  " };
        write!(f, "{separator}called from {}:{}", caller.file(), caller.line())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?.as_ref())
    }
}

/// The messages of `error` and its sources, joined by colons as in `anyhow`'s `{:#}`. But it does not
/// repeat a source that is quoted already, as those of an [`Error`] and of Arrow's errors are.
pub fn full_message(error: &(dyn std::error::Error + 'static)) -> String {
    let (mut message, mut current) = (error.to_string(), error);
    while let Some(source) = current.source().filter(|_| !current.is::<Error>()) {
        let text = source.to_string();
        if !current.to_string().ends_with(&format!(": {text}")) {
            message = format!("{message}: {text}");
        }
        current = source;
    }
    message
}

impl From<arrow_schema::ArrowError> for Error {
    fn from(error: arrow_schema::ArrowError) -> Self {
        Self::wrap(ErrorKind::Type, error)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::wrap(ErrorKind::Io, error)
    }
}

#[cfg(test)]
mod tests {
    use std::error::Error as _;
    use std::io;
    use std::panic::{RefUnwindSafe, UnwindSafe};

    use arrow_schema::ArrowError;

    use super::*;
    use crate::types::{DataType, Metadata, Variant};

    fn source_of<E: std::error::Error + 'static>(error: &Error) -> &E {
        error.source().and_then(|source| source.downcast_ref()).expect("the source is lost")
    }

    fn unreadable() -> Error {
        Error::io("read a.csv", io::Error::new(io::ErrorKind::NotFound, "it has gone"))
    }

    #[test]
    fn an_io_error_stays_the_source_through_context_and_clones() {
        fn copy<E: Clone + Send + Sync + UnwindSafe + RefUnwindSafe>(error: &E) -> E {
            error.clone()
        }
        let error = copy(&unreadable().context("the table"));
        assert_eq!(error.to_string(), "the table: could not read a.csv: it has gone");
        assert_eq!(source_of::<io::Error>(&error).kind(), io::ErrorKind::NotFound);
        assert!(Error::invalid("no other error led to this").source().is_none());
    }

    #[test]
    fn arrow_and_json_errors_stay_the_source() {
        let error = Error::from(ArrowError::DivideByZero);
        assert!(matches!(source_of(&error), ArrowError::DivideByZero));
        let errors = [
            Variant::from_json("\n{").unwrap_err(),
            Metadata::from_json("\n{").unwrap_err(),
            DataType::from_json("\n{").unwrap_err(),
        ];
        for error in errors {
            assert_eq!(source_of::<serde_json::Error>(&error).line(), 2, "{error}");
            assert!(error.message().ends_with("at line 2 column 1"), "{error}");
        }
    }

    #[cfg(feature = "onnx")]
    #[test]
    fn a_damaged_model_keeps_the_decoders_error() {
        let error = crate::onnx::OnnxModel::from_bytes(vec![0xff]).unwrap_err();
        let reason = source_of::<prost::DecodeError>(&error).to_string();
        assert!(error.message().contains(&reason), "{error}");
    }

    #[test]
    fn a_full_message_has_each_cause_once() {
        let ours = anyhow::Error::new(unreadable()).context("the job failed");
        assert_eq!(full_message(&*ours), "the job failed: could not read a.csv: it has gone");
        let plain = anyhow::Error::new(io::Error::other("c")).context("b").context("a");
        assert_eq!(full_message(&*plain), "a: b: c");
        let arrows = ArrowError::ExternalError(Box::new(unreadable()));
        assert_eq!(full_message(&arrows).matches("it has gone").count(), 1);
    }
}
