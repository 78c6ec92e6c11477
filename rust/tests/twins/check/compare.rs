//! Says how the outcome of a case with Rust functions differs from that with their twins.

use anyhow::Result;

use super::case::Case;
use super::functions::FAILURE;
use super::run::Outcome;

#[derive(Debug, PartialEq)]
pub(crate) enum Difference {
    Rows(String),
    Joins(String),
    Shuffles(String),
    Calls(String),
    OnlyRustFails(String),
    OnlyScalaFails(String),
    /// A side failed with an error that the program does not provoke, so the case shows nothing.
    UnexpectedError(String),
}

pub(super) fn differences(
    case: &Case,
    rust: &Result<Outcome>,
    scala: &Result<Outcome>,
) -> Vec<Difference> {
    let message = |error: &anyhow::Error| format!("{:.600}", format!("{error:#}"));
    for (side, outcome) in [("Scala", scala), ("Rust", rust)] {
        if let Some(error) = outcome.as_ref().err().filter(|error| !is_expected(error)) {
            let cause =
                error.downcast_ref().and_then(|error: &firesteel::Error| error.causes().last());
            return vec![Difference::UnexpectedError(format!(
                "{side}: {}; {cause:?}",
                message(error)
            ))];
        }
    }
    match (rust, scala) {
        (Err(_), Err(_)) => vec![],
        (Err(error), Ok(_)) => vec![Difference::OnlyRustFails(message(error))],
        (Ok(_), Err(error)) => vec![Difference::OnlyScalaFails(message(error))],
        (Ok(rust), Ok(scala)) => {
            let joins = (rust.joins != scala.joins).then(|| {
                Difference::Joins(format!("{:?}, but {:?} in Scala", rust.joins, scala.joins))
            });
            let shuffles = (rust.shuffles > scala.shuffles).then(|| {
                Difference::Shuffles(format!("{}, but {} in Scala", rust.shuffles, scala.shuffles))
            });
            [in_rows(rust, scala), joins, shuffles, in_calls(case, rust, scala)]
                .into_iter()
                .flatten()
                .collect()
        }
    }
}

fn is_expected(error: &anyhow::Error) -> bool {
    let trace = error.downcast_ref().and_then(firesteel::Error::jvm_trace).unwrap_or_default();
    let text = format!("{error:#}{trace}");
    // The group of a null key has the id -1, for which the index of an `elt` is 0.
    // Spark refuses `input_file_name()` above a step that reads both tables.
    let causes = [FAILURE, "DIVIDE_BY_ZERO", "INVALID_ARRAY_INDEX", "more than one source"];
    causes.iter().any(|cause| text.contains(cause))
}

fn in_rows(rust: &Outcome, scala: &Outcome) -> Option<Difference> {
    let (ours, theirs) = (&rust.rows, &scala.rows);
    let index = (0..ours.len().max(theirs.len())).find(|&i| ours.get(i) != theirs.get(i))?;
    let describe = |rows: &[String]| {
        format!("{:.300} of {} rows", rows.get(index).map_or("none", |row| row), rows.len())
    };
    Some(Difference::Rows(format!(
        "row {index} is {}, but {} in Scala",
        describe(ours),
        describe(theirs)
    )))
}

fn in_calls(case: &Case, rust: &Outcome, scala: &Outcome) -> Option<Difference> {
    let excess = rust.calls.iter().filter_map(|(name, &ours)| {
        let (theirs, ahead) =
            (scala.calls.get(name).copied().unwrap_or(0), read_ahead(case, scala, name));
        (ours > theirs + ahead).then(|| {
            format!("{name}: {ours}, but {theirs} in Scala, with {ahead} allowed for reading ahead")
        })
    });
    Some(Vec::from_iter(excess).join("; ")).filter(|text| !text.is_empty()).map(Difference::Calls)
}

/// The calls that one batch of reading ahead can add: in each task, at each use of the function.
/// There are none unless some operator stops before the end of its input.
fn read_ahead(case: &Case, scala: &Outcome, function: &str) -> i64 {
    let uses = case.mentions(function).max(1) as i64;
    let batches = case.batch_rows() * case.t.partitions.max(case.u.partitions);
    if case.mentions("LIMIT") + case.mentions("first_rows") > 0 {
        batches * uses
    } else if !scala.joins.is_empty() {
        // A join stops reading one table when the other has ended. It never skips pairs of rows.
        batches.min(case.t.rows.max(case.u.rows)) * uses
    } else {
        0
    }
}
