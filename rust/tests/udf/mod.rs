//! Rust code on the executors.

mod aggregate;
mod analyzed_tables;
mod arguments;
mod declaring;
mod failure;
mod groups;
mod large_rows;
mod order;
mod partitions;
mod placement;
mod scalar;
mod shared;
mod sources;
mod sql_names;
mod tables;
mod tour;
mod workers;

use firesteel::prelude::*;

/// The same rows twice: as Spark holds local data, and from a vectorised Parquet scan.
pub(crate) fn as_rows_and_columns(frame: &DataFrame) -> ([DataFrame; 2], tempfile::TempDir) {
    let folder = tempfile::TempDir::with_prefix("data").unwrap();
    frame.coalesce(1).unwrap().write().mode(SaveMode::Overwrite).parquet(folder.path()).unwrap();
    ([frame.clone(), frame.spark_session().read().parquet(folder.path()).unwrap()], folder)
}

/// The two frames have the same rows, of which there are some, in any order and under any names.
#[track_caller]
pub(crate) fn assert_same(found: &impl AsRef<DataFrame>, expected: &DataFrame) {
    let [found, expected] = [found.as_ref(), expected].map(|frame| {
        let mut rows: Vec<_> = frame.collect().unwrap().iter().map(Row::to_string).collect();
        rows.sort();
        rows
    });
    assert!(!expected.is_empty());
    assert_eq!(found, expected);
}

#[track_caller]
pub(crate) fn assert_fails<T: std::fmt::Debug>(outcome: firesteel::Result<T>, parts: &[&str]) {
    let error = outcome.unwrap_err();
    assert!(parts.iter().all(|part| error.message().contains(part)), "{error}");
}
