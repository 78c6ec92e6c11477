//! Rust code on the executors.

mod aggregate;
mod declaring;
mod differential;
mod failure;
mod placement;
mod scalar;
mod shared;
mod workers;

use firesteel::prelude::*;

/// The same rows twice: as Spark holds local data, and from a vectorised Parquet scan.
pub(crate) fn as_rows_and_columns(frame: &DataFrame) -> ([DataFrame; 2], tempfile::TempDir) {
    let folder = tempfile::TempDir::with_prefix("data").unwrap();
    frame.coalesce(1).unwrap().write().mode(SaveMode::Overwrite).parquet(folder.path()).unwrap();
    ([frame.clone(), frame.spark_session().read().parquet(folder.path()).unwrap()], folder)
}
