//! Converts a JVM exception to an `Error` whose message is only a few lines long.

use crate::protocol::backend::ExceptionInfo;
use crate::{Cause, Error, ErrorKind};

/// The class that the runner throws when Rust code fails on an executor.
const RUST_FAILURE: &str = "RustFunctionException";
/// The class that it throws when a closure fails on the driver.
const CALLBACK_FAILURE: &str = "RustCallbackException";
const MAX_LINES: usize = 8;
const MAX_CHARS: usize = 1200;

pub(super) fn to_error(chain: Vec<ExceptionInfo<'_>>, stack_trace: &str) -> Error {
    let causes: Vec<_> = chain.into_iter().map(to_cause).collect();
    let from_rust = causes.iter().find_map(|cause| match simple_name(cause) {
        RUST_FAILURE => Some(Error::new(ErrorKind::Udf, &cause.message)),
        CALLBACK_FAILURE => Some(Error::new(ErrorKind::Callback, &cause.message)),
        _ => None,
    });
    let error = from_rust.unwrap_or_else(|| Error::new(ErrorKind::Spark, summary(&causes)));
    error.thrown(causes, stack_trace.into())
}

fn to_cause(info: ExceptionInfo<'_>) -> Cause {
    let non_empty = |text: Option<&str>| text.filter(|text| !text.is_empty()).map(String::from);
    Cause {
        class: info.class_name.into(),
        message: info.message.into(),
        error_class: non_empty(info.error_class),
        sql_state: non_empty(info.sql_state),
        parameters: info.parameters.into_iter().map(|(k, v)| (k.into(), v.into())).collect(),
    }
}

fn simple_name(cause: &Cause) -> &str {
    cause.class.rsplit('.').next().unwrap_or_default()
}

/// Describes the outermost exception that is not just a wrapper, and the root cause if that adds
/// anything.
fn summary(causes: &[Cause]) -> String {
    let is_wrapper = |cause: &&Cause| {
        ["Job aborted", "Exception thrown in awaitResult"]
            .iter()
            .any(|s| cause.message.starts_with(s))
    };
    let Some(root) = causes.last() else { return "the JVM failed and gave no reason".into() };
    let outer = causes.iter().find(|cause| !is_wrapper(cause)).unwrap_or(root);
    let mut text = headline(outer);
    if root.class == "java.lang.StackOverflowError" {
        text += "\n  the plan or an expression nests too deeply for Spark; split it up, or \
                 checkpoint the frame on the way";
    } else if !std::ptr::eq(outer, root) && !text.contains(&abridge(&root.message)) {
        text += &format!("\n  caused by {}", headline(root));
    }
    if root.class == "java.lang.OutOfMemoryError" && root.message.starts_with("Java heap space") {
        text += "\n  move less data at a time, or raise `spark.driver.memory` or, for a task on a \
                 cluster, `spark.executor.memory`";
    }
    text
}

fn headline(cause: &Cause) -> String {
    match abridge(&cause.message).as_str() {
        "" => simple_name(cause).to_owned(),
        message => format!("{}: {}", simple_name(cause), message.replace('\n', "\n  ")),
    }
}

/// Shortens a message, and drops the query plan and the stack trace that Spark appends to some.
fn abridge(message: &str) -> String {
    let mut kept = Vec::new();
    for line in message.lines().filter(|line| !line.trim().is_empty()).take(MAX_LINES) {
        if line.starts_with("\tat ") || line == "Driver stacktrace:" || line == "== DataFrame ==" {
            break;
        }
        let before_plan = line.strip_suffix(';').filter(|_| message.contains(";\n"));
        kept.push(before_plan.unwrap_or(line));
        if before_plan.is_some() {
            break;
        }
    }
    let text = kept.join("\n");
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
