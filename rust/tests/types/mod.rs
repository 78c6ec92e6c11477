//! Types, and values on their way to Spark and back.

mod arrow;
mod by_name;
mod dataset;
mod random;
mod resolution;
mod scenarios;
mod schemas;
mod typed;
mod values;

use firesteel::prelude::*;

fn is_at_least(spark: &SparkSession, major: u32, minor: u32) -> bool {
    spark.version().split('.').map_while(|part| part.parse::<u32>().ok()).ge([major, minor])
}

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

/// Asserts that `result` is an error whose message has each of `parts`.
#[track_caller]
fn fails<T: std::fmt::Debug>(result: firesteel::Result<T>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "not all of {parts:?} in: {message}");
}

/// Spark's own text for each column of the frame's one row.
fn as_text(frame: &DataFrame) -> Vec<String> {
    let cast = |name: &String| col(format!("`{name}`")).cast("string");
    let casts: Vec<_> = frame.columns().unwrap().iter().map(cast).collect();
    let row = frame.select(casts).unwrap().first().unwrap().unwrap();
    row.values().iter().map(ToString::to_string).collect()
}
