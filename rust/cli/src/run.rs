//! The subcommand `firesteel run`.

use std::ffi::OsString;
use std::process::Command;

use firesteel::__private::settings::BACKEND_PORT;

use crate::build::Build;
use crate::process::{exec, record_history};
use crate::spark_choice::SparkChoice;

/// Build the app, and run it on a local Spark or the debug backend
#[derive(clap::Args)]
pub(crate) struct Run {
    #[command(flatten)]
    spark: SparkChoice,
    /// The app's own arguments
    #[arg(last = true)]
    arguments: Vec<OsString>,
    #[command(flatten)]
    build: Build,
}

impl Run {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut app = Command::new(self.build.binary()?);
        if self.spark.spark.is_some() {
            // Port 0 keeps the app from attaching to a debug backend, which may run another version.
            app.env("SPARK_HOME", self.spark.find()?.home()).env(BACKEND_PORT.name, "0");
        }
        // Binding to loopback is left to the app, since only it knows whether its master is local.
        exec(record_history(&mut app).args(self.arguments))
    }
}
