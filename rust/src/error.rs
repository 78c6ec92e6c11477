//! The error type that every fallible call in this crate returns.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::{AssertUnwindSafe, Location};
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
/// [`source`](std::error::Error::source). The message is complete without the source.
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
    /// The source is only ever read, so a panic can't leave it half changed.
    source: Option<Arc<AssertUnwindSafe<BoxedError>>>,
}

type BoxedError = Box<dyn std::error::Error + Send + Sync>;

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

    /// An error whose message is `context`, a colon and the message of `source`.
    pub(crate) fn caused(
        kind: ErrorKind,
        context: impl fmt::Display,
        source: impl Into<BoxedError>,
    ) -> Self {
        Self::wrap(kind, source).context(context)
    }

    /// An error whose message is that of `source`.
    pub(crate) fn wrap(kind: ErrorKind, source: impl Into<BoxedError>) -> Self {
        let source = source.into();
        Self::new(kind, full_message(&*source)).with_source(source)
    }

    /// Keeps the error that led to this one. The message must already say what the user needs of it.
    pub(crate) fn with_source(mut self, source: impl Into<BoxedError>) -> Self {
        self.0.source = Some(Arc::new(AssertUnwindSafe(source.into())));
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

    /// `action` completes "could not …", and names the file.
    pub(crate) fn io(action: impl fmt::Display, error: std::io::Error) -> Self {
        Self::caused(ErrorKind::Io, format_args!("could not {action}"), error)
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
        Some(&*self.0.source.as_ref()?.0)
    }
}

/// The messages of `error` and its sources, joined by colons as in `anyhow`'s `{:#}`. But it does not
/// repeat a source that is quoted already, as those of an [`Error`] and of Arrow's errors are.
pub fn full_message(error: &(dyn std::error::Error + 'static)) -> String {
    let (mut message, mut current) = (error.to_string(), error);
    while let Some(source) = current.source().filter(|_| !current.is::<Error>()) {
        let text = source.to_string();
        if !current.to_string().contains(&text) {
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
