//! The folder through which the stages pass their results to each other.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use firesteel::prelude::*;
use serde_json::{Map, Value};

const SCHEMA: &str = "type STRING, codes STRING, critical INT, score INT, grade STRING";

/// RFC 4180. By default Spark escapes a quote with a backslash, and ends a row at any line break.
const CSV: [(&str, &str); 4] =
    [("header", "true"), ("escape", "\""), ("multiLine", "true"), ("mode", "FAILFAST")];

pub(crate) struct Output(pub(crate) PathBuf);

impl Output {
    /// Fails unless `stage` has written `name`.
    pub(crate) fn require(&self, stage: &str, name: &str) -> Result<()> {
        let path = self.0.join(name);
        ensure!(path.exists(), "{} does not exist; run the `{stage}` stage first", path.display());
        Ok(())
    }

    pub(crate) fn read(&self, spark: &SparkSession, name: &str) -> Result<DataFrame> {
        Ok(spark.read().options(CSV).schema(SCHEMA).csv(self.0.join(name))?)
    }

    pub(crate) fn write(&self, name: &str, df: &DataFrame) -> Result<()> {
        Ok(df.write().options(CSV).mode(SaveMode::Overwrite).csv(self.0.join(name))?)
    }

    pub(crate) fn summary(&self) -> Result<Map<String, Value>> {
        let path = self.0.join("summary.json");
        let read = || anyhow::Ok(serde_json::from_slice(&fs::read(&path)?)?);
        read().with_context(|| path.display().to_string())
    }

    pub(crate) fn write_summary(&self, summary: &Value) -> Result<()> {
        // A write that fails, as on a full disk, leaves the earlier summary.
        let (temporary, path) =
            (self.0.join("summary.json.temporary"), self.0.join("summary.json"));
        let written = fs::write(&temporary, format!("{summary:#}\n"));
        written
            .and_then(|()| fs::rename(&temporary, &path))
            .with_context(|| path.display().to_string())
    }
}
