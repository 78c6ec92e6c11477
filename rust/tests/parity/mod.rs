//! Runs the cases of `scripts/generate_lib/functions/specs` and compares each with what
//! `scripts/parity` recorded from PySpark: the column's name, its type and its values.

mod cases;

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use firesteel::functions::window;
use firesteel::prelude::*;
use firesteel::sql::IntoColumn;
use firesteel::{Error, ErrorKind, Result};

use crate::support;

/// The query that a case stands in.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Select,
    Agg,
    Alone,
    Sort,
    Cube,
    Group,
    Windowed,
    Fails,
}

type Version = (u32, u32);

struct Case {
    mode: Mode,
    since: Version,
    text: &'static str,
    column: Column,
}

fn case(mode: Mode, since: Version, text: &'static str, column: impl IntoColumn) -> Case {
    Case { mode, since, text, column: column.into_column() }
}

/// For each column: its name, its type and its values as text. Or an error's class and details.
type Outcome = Vec<(String, String, Vec<Option<String>>)>;

fn version(text: &str) -> Version {
    let mut numbers = text.split(|c: char| !c.is_ascii_digit()).map(|n| n.parse().unwrap());
    (numbers.next().unwrap(), numbers.next().unwrap())
}

fn input(spark: &SparkSession) -> Result<DataFrame> {
    let mut query = String::new();
    for statement in include_str!("input.sql").split_terminator(";\n") {
        if let Some(start) = statement.find("SET spark") {
            spark.sql(&statement[start..])?;
        } else if let Some((_, since)) = statement.split_once("-- Spark ") {
            if version(since) <= version(spark.version()) {
                query = format!("{statement} FROM ({query})");
            }
        } else {
            query = statement.to_owned();
        }
    }
    spark.sql(query)?.coalesce(1)?.local_checkpoint()
}

fn apply(rows: &DataFrame, mode: Mode, columns: &[Column]) -> Result<DataFrame> {
    match mode {
        Mode::Select | Mode::Alone | Mode::Fails => rows.select(columns)?.sort("id"),
        Mode::Agg => rows.agg(columns),
        Mode::Sort => rows.sort(columns)?.select("id"),
        Mode::Cube => rows.cube(("g", "flag")).agg(columns)?.sort(("g", "flag", columns)),
        Mode::Group => {
            let counts = rows.group_by(columns).count()?;
            counts.sort(counts.columns()?)
        }
        Mode::Windowed => {
            rows.group_by(window("ts", "1 hour")).count()?.select(columns)?.sort("window")
        }
    }
}

fn outcome(rows: &DataFrame, mode: Mode, columns: &[Column]) -> Result<Outcome> {
    let frame = apply(rows, mode, columns)?;
    let names = frame.columns()?;
    let plain: Vec<_> = (0..names.len()).map(|i| format!("c{i}")).collect();
    let type_and_text = |c: &String| {
        let text = format!(
            "CASE WHEN typeof({c}) != 'binary' THEN string({c}) \
             WHEN octet_length(string({c})) > 32 THEN md5(string({c})) ELSE hex(string({c})) END"
        );
        [format!("typeof({c})"), text]
    };
    let parts: Vec<_> = plain.iter().flat_map(type_and_text).collect();
    let rows = frame.to_df(&plain)?.select_expr(parts)?.collect()?;
    let describe = |(i, name)| {
        let values = rows.iter().map(|row| row.get(2 * i + 1)).collect::<Result<_>>()?;
        Ok((name, rows[0].get(2 * i)?, values))
    };
    names.into_iter().enumerate().map(describe).collect()
}

/// Cases that can share a query do. If it fails they run singly, to find the one at fault.
fn outcomes(rows: &DataFrame, cases: &[&Case]) -> Vec<Result<Outcome>> {
    let (mode, columns) = (cases[0].mode, cases.iter().map(|case| case.column.clone()));
    if matches!(mode, Mode::Select | Mode::Agg)
        && let Ok(all) = outcome(rows, mode, &columns.clone().collect::<Vec<_>>())
    {
        assert_eq!(all.len(), cases.len(), "a case that gives several columns runs [alone]");
        return all.into_iter().map(|column| Ok(vec![column])).collect();
    }
    let alone = |column| match outcome(rows, mode, &[column]) {
        Err(error) if mode == Mode::Fails => refusal(&error).ok_or(error),
        other => other,
    };
    columns.map(alone).collect()
}

/// `None` unless Spark took the call and then refused to run it.
fn refusal(error: &Error) -> Option<Outcome> {
    let causes = error.causes();
    let cause = causes.iter().find(|cause| cause.error_class().is_some()).or(causes.last())?;
    let details = cause.message_parameters().iter().map(|(k, v)| Some(format!("{k}={v}")));
    let outcome = ("error".into(), cause.error_class().unwrap_or("").into(), details.collect());
    (cause.exception_class() != "java.lang.NoSuchMethodException").then(|| vec![outcome])
}

/// The last digits of a double differ between processors, and its text between versions of Java.
fn agree(ours: &Outcome, theirs: &Outcome) -> bool {
    let number = |value: &Option<String>| value.as_deref()?.parse::<f64>().ok();
    let close = |a, b| number(a).zip(number(b)).is_some_and(|(a, b)| (a / b - 1.0).abs() < 1e-13);
    ours.len() == theirs.len()
        && ours.iter().zip(theirs).all(|(a, b)| {
            (&a.0, &a.1, a.2.len()) == (&b.0, &b.1, b.2.len())
                && a.2.iter().zip(&b.2).all(|(x, y)| x == y || a.1 == "double" && close(x, y))
        })
}

fn recorded(group: &str) -> HashMap<String, Outcome> {
    let path = repository().join(format!("rust/tests/parity/expected/{group}.json"));
    serde_json::from_slice(&std::fs::read(path).unwrap_or_else(|_| b"{}".into())).unwrap()
}

fn repository() -> &'static Path {
    Path::new(crate::repository::ROOT)
}

/// Spark changes names and results between versions, so on another a case need only run.
#[test]
fn every_function_gives_what_pyspark_gives() {
    let spark = support::spark();
    // Spark reads some settings from the thread's active session, whichever session made the frame.
    let class = "org.apache.spark.sql.SparkSession";
    spark.jvm().call_static::<()>(class, "setActiveSession", (&spark,)).unwrap();
    let rows = input(&spark).unwrap();
    let running = version(spark.version());
    let comparable = running == version(include_str!("expected/version.txt"));
    let mut faults = Vec::new();
    for (group, cases) in cases::groups() {
        let expected = recorded(group);
        let (mut left, too_new): (Vec<_>, Vec<_>) = cases.iter().partition(|c| c.since <= running);
        faults.extend(too_new.into_iter().filter_map(|case| unless_refused_as_new(&rows, case)));
        while let Some(mode) = left.first().map(|case| case.mode) {
            let batch: Vec<_> = left.extract_if(.., |case| case.mode == mode).collect();
            for (Case { text, .. }, ours) in batch.iter().zip(outcomes(&rows, &batch)) {
                match (ours, expected.get(*text)) {
                    (Err(error), _) => faults.push(format!("{text}\n  failed: {error}")),
                    (_, None) => faults.push(format!("{text}\n  is new: run scripts/parity")),
                    (Ok(ours), Some(theirs)) if comparable && !agree(&ours, theirs) => {
                        faults.push(format!("{text}\n  ours:    {ours:?}\n  PySpark: {theirs:?}"));
                    }
                    _ => {}
                }
            }
        }
    }
    assert!(faults.is_empty(), "{} cases differ:\n{}", faults.len(), faults.join("\n"));
}

fn unless_refused_as_new(rows: &DataFrame, case: &Case) -> Option<String> {
    let Case { text, since: (major, minor), .. } = case;
    let error = rows.select(&case.column).err();
    let refused = error.as_ref().is_some_and(|error| {
        let name = error.message().split('`').nth(1).unwrap_or_default();
        error.kind() == ErrorKind::Unsupported
            && text.contains(&format!("{name}("))
            && error.message().contains(&format!("needs Spark {major}.{minor}"))
    });
    (!refused).then(|| format!("{text}\n  should need Spark {major}.{minor}, but gave {error:?}"))
}

/// The generator also refuses a function that has no case.
#[test]
fn generated_code_is_not_stale() {
    let script = repository().join("scripts/generate");
    let run = Command::new("python3").arg(script).arg("--check").output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
}
