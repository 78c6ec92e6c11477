//! Builds the `spark-submit` command that starts the runner.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use super::environment::variable;
use super::spark::{self, Spark};
use super::{class_archive, jar};
use crate::Result;

impl Spark {
    /// The runner jar for this Spark, which is compiled on first use.
    pub fn runner_jar(&self) -> Result<PathBuf> {
        jar::find_or_compile(self)
    }

    /// Creates the runner jar and the class-data archive now, so that the first start need not.
    pub fn prepare(&self) -> Result<()> {
        self.runner_jar()?;
        class_archive::find_or_create(self);
        Ok(())
    }

    /// A `spark-submit` of the runner with `options`. The caller adds the runner's own arguments.
    pub fn submit<S: AsRef<OsStr>>(&self, options: &[S]) -> Result<Command> {
        spark::refuse_spark_connect()?;
        let mut command = self.submit_without_archive(options)?;
        class_archive::add_to(self, &mut command);
        Ok(command)
    }

    /// Binds Spark's ports and UI to loopback if the master is local, and says whether it is. `master`
    /// is the one that the command's options or Spark's settings name.
    pub fn bind_to_loopback_if_local(submit: &mut Command, master: Option<String>) -> bool {
        const ADDRESS: &str = "SPARK_LOCAL_IP";
        let is_local = master.or_else(|| variable("MASTER")).is_none_or(|m| m.starts_with("local"));
        if is_local && variable(ADDRESS).is_none() {
            submit.env(ADDRESS, "127.0.0.1");
        }
        is_local
    }
}
