//! Adds the `delta` shorthand to the batch and streaming readers and to the writer.

use std::path::Path;

use crate::Result;
use crate::add_ons::explain_missing_delta;
use crate::sql::{Action, DataFrame, DataFrameReader, DataFrameWriter};
use crate::streaming::DataStreamReader;

impl DataFrameReader {
    /// Reads the Delta table in a folder. The option `versionAsOf` or `timestampAsOf` picks an
    /// earlier version, and `readChangeFeed` gives its changes instead.
    #[track_caller]
    pub fn delta(&self, path: impl AsRef<Path>) -> Result<DataFrame> {
        self.clone().format("delta").load(path.as_ref()).map_err(explain_missing_delta)
    }
}

impl DataStreamReader {
    /// Reads the rows of the Delta table in a folder, and then those that are added to it.
    #[track_caller]
    pub fn delta(&self, path: impl AsRef<Path>) -> Result<DataFrame> {
        self.clone().format("delta").load(path).map_err(explain_missing_delta)
    }
}

impl DataFrameWriter {
    /// Writes the Delta table in a folder, in one transaction.
    #[track_caller]
    pub fn delta(&self, path: impl AsRef<Path>) -> Result<()> {
        self.clone().format("delta").save(path).map_err(explain_missing_delta)
    }

    /// [`delta`](Self::delta) as a future.
    #[track_caller]
    pub fn delta_async(&self, path: impl AsRef<Path>) -> Action<()> {
        self.clone().format("delta").save_async(path)
    }
}
