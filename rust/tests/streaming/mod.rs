//! Streams in the shared JVM. `launch/` has those that need a process or a broker of their own.

mod callbacks;
mod file_sinks;
mod foreach;
mod listeners;
mod operators;
mod queries;
mod sources;
mod state;
mod threads;
mod typed;

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;

use firesteel::prelude::*;
use firesteel::streaming::{DataStreamWriter, StreamingQuery};
use firesteel::{Error, ErrorKind, Result};
use tempfile::TempDir;

use crate::support::{self, eventually};

/// A session whose state has one partition.
fn spark() -> SparkSession {
    let spark = support::spark();
    spark.conf().set("spark.sql.shuffle.partitions", 1).unwrap();
    spark
}

/// A folder of CSV files that a stream reads, with room beside it for results.
struct Inbox {
    folder: TempDir,
    files: Cell<usize>,
}

impl Inbox {
    fn new() -> Self {
        let inbox =
            Self { folder: TempDir::with_prefix("a stream ").unwrap(), files: Cell::new(0) };
        fs::create_dir(inbox.path("in")).unwrap();
        inbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A file appears whole. Spaces part its rows.
    fn add(&self, rows: &str) {
        fs::write(self.path("draft"), rows.replace(' ', "\n")).unwrap();
        let name = format!("in/{}.csv", self.files.replace(self.files.get() + 1));
        fs::rename(self.path("draft"), self.path(&name)).unwrap();
    }

    /// Adds a file and waits until `query` has dealt with it.
    fn feed(&self, query: &StreamingQuery, rows: &str) -> Result<()> {
        let read =
            || Ok::<i64, Error>(query.recent_progress()?.iter().map(|p| p.num_input_rows).sum());
        let before = read()?;
        self.add(rows);
        // A trigger that was under way may have missed the file.
        while read()? == before && query.is_active()? {
            query.process_all_available()?;
        }
        query.process_all_available()
    }

    fn stream(&self, spark: &SparkSession, schema: &str) -> Result<DataFrame> {
        spark.read_stream().schema(schema).csv(self.path("in"))
    }

    fn numbers(&self, spark: &SparkSession) -> Result<DataFrame> {
        self.stream(spark, "n BIGINT")
    }
}

/// Writes to the view `out`.
fn memory(stream: &DataFrame) -> DataStreamWriter {
    stream.write_stream().format("memory").query_name("out")
}

/// The rows of a query, sorted as text, such as `a,1 b,2`.
fn rows(spark: &SparkSession, query: &str) -> Result<String> {
    let line = |row: &Row| Vec::from_iter(row.values().iter().map(|v| v.to_string())).join(",");
    let mut lines = Vec::from_iter(spark.sql(query)?.collect()?.iter().map(line));
    lines.sort();
    Ok(lines.join(" "))
}

#[track_caller]
fn assert_says(error: &Error, parts: &[&str]) {
    assert!(parts.iter().all(|part| error.message().contains(part)), "{parts:?} in {error}");
}
