//! Builds the commands that run Spark's own scripts.

use std::ffi::OsStr;
use std::process::Command;

use super::host;
use super::spark::{REMOTE_VARIABLE, Spark};
use crate::{Result, scala_api};

impl Spark {
    /// A command that runs one of the scripts in Spark's `bin` folder.
    pub fn script(&self, name: &str) -> Command {
        let mut command = Command::new(self.home.join("bin").join(name));
        // Spark takes even an empty SPARK_REMOTE as a request for Spark Connect.
        command.env("SPARK_HOME", &self.home).env_remove(REMOTE_VARIABLE);
        host::adapt_to_host(&mut command);
        command
    }

    /// A `spark-submit` of the runner with `options`, which uses no class-data archive.
    pub(super) fn submit_without_archive<S: AsRef<OsStr>>(&self, options: &[S]) -> Result<Command> {
        let mut command = self.script("spark-submit");
        let runner_jar = super::jar::find_or_compile(self)?;
        command.args(options).args(["--class", scala_api::RUNNER_CLASS]).arg(runner_jar);
        Ok(command)
    }
}
