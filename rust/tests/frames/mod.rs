//! Sessions, frames, readers, writers, the catalog and the context.

mod actions;
mod apps;
mod catalog;
mod context;
mod files;
mod iterators;
mod sessions;
mod statistics;
mod tables;
mod transformations;

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use firesteel::prelude::*;
use firesteel::{ErrorKind, Result};

use crate::support::{self, spark};

/// Four people in two teams, one of them without a score.
fn people(spark: &SparkSession) -> Result<DataFrame> {
    spark.sql(
        "VALUES ('ann', 'red', 3), ('bob', 'red', 5), ('cy', 'blue', 8), ('di', 'blue', NULL) \
         AS people(name, team, score)",
    )
}

/// Such as `a,b: 1,x; 2,y`, with the rows in the frame's order.
#[track_caller]
fn ordered(frame: Result<DataFrame>) -> String {
    render(frame, |_| ())
}

/// Like `ordered`, with the rows sorted as text.
#[track_caller]
fn table(frame: Result<DataFrame>) -> String {
    render(frame, |rows| rows.sort())
}

#[track_caller]
fn render(frame: Result<DataFrame>, arrange: fn(&mut [String])) -> String {
    let frame = frame.unwrap();
    let line = |row: &Row| row.values().iter().map(|v| v.to_string()).collect::<Vec<_>>().join(",");
    let mut rows: Vec<_> = frame.collect().unwrap().iter().map(line).collect();
    arrange(&mut rows);
    format!("{}: {}", frame.columns().unwrap().join(","), rows.join("; "))
}

/// The result on a Spark of `version` or later. On an older one, the error must name `version`.
#[track_caller]
fn since<T: Debug>(version: &str, result: Result<T>) -> Option<Result<T>> {
    if spark().version() >= version {
        return Some(result);
    }
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
    assert!(error.message().contains(&format!("Spark {version}")), "{error}");
    None
}

#[track_caller]
fn assert_fails<T: Debug>(result: Result<T>, words: &str) {
    let error = result.unwrap_err();
    assert!(error.to_string().contains(words), "no {words:?} in: {error}");
}

/// Waits for something that Spark does in the background.
#[track_caller]
fn eventually<T>(mut look: impl FnMut() -> Result<Option<T>>) -> T {
    support::eventually(|| look().unwrap())
}

/// One task that runs for minutes unless it is cancelled.
fn endless(spark: &SparkSession) -> Result<DataFrame> {
    spark.range_with_partitions(0, 1_000_000_000, 1, 1)?.filter("md5(string(id)) = 'never'")
}

/// `Fixtures.scala` as a jar, compiled by the compiler that Spark ships.
pub(crate) fn fixtures() -> &'static Path {
    static JAR: LazyLock<PathBuf> = LazyLock::new(|| {
        let spark = spark();
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/frames/Fixtures.scala");
        let warehouse = spark.conf().get("spark.sql.warehouse.dir").unwrap();
        let jar = Path::new(warehouse.trim_start_matches("file:")).with_file_name("fixtures.jar");
        std::fs::create_dir_all(jar.parent().unwrap()).unwrap();
        support::harness::scala::compile_scala(&spark, &[source], &jar);
        jar
    });
    &JAR
}
