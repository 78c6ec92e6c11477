//! What the example applications share: their output folder, their sample, and how they end.
//!
//! An example in a folder of its own includes this with `#[path = "../common/mod.rs"] mod common;`.

// Each example uses only some of these functions.
#![allow(dead_code)]

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use serde_json::{Map, Value};

/// What `main` returns. A failure is printed with its causes.
pub(crate) fn exit(result: Result<()>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}

/// The local folder for an example's results. The first write creates it.
pub(crate) struct Output(pub(crate) PathBuf);

impl Output {
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// Writes or replaces the file `name`, which may be in a subfolder, and returns its path.
    pub(crate) fn write_file(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.path(name);
        let made = path.parent().map_or(Ok(()), fs::create_dir_all);
        // A write that fails, as on a full disk, leaves the earlier file.
        let draft = self.path(&format!("{name}.draft"));
        let written =
            made.and_then(|()| fs::write(&draft, content)).and_then(|()| fs::rename(&draft, &path));
        written.with_context(|| format!("can't write {}", path.display()))?;
        Ok(path)
    }

    /// Writes the file that stands in for `--input`, says so, and returns its path.
    pub(crate) fn write_sample(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        print_sample_notice();
        self.write_file(name, content)
    }

    pub(crate) fn write_summary(&self, summary: &Value) -> Result<()> {
        self.write_file("summary.json", format!("{summary:#}\n")).map(drop)
    }

    /// What an earlier stage or run wrote with `write_summary`.
    pub(crate) fn summary(&self) -> Result<Map<String, Value>> {
        let path = self.path("summary.json");
        let read = || anyhow::Ok(serde_json::from_slice(&fs::read(&path)?)?);
        read().with_context(|| format!("can't read {}", path.display()))
    }

    /// Prints where the results are, as the last line of a report.
    pub(crate) fn print_location(&self) {
        println!("The results are in {}", self.0.display());
    }
}

/// Says that this run uses a generated sample.
pub(crate) fn print_sample_notice() {
    println!("No --input was given, so this run uses a generated sample.");
}
