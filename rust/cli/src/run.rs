use std::ffi::OsString;
use std::process::Command;

use crate::build::Build;
use crate::{SparkChoice, become_command, with_history};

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
            // A debug backend may be of any version.
            app.env("SPARK_HOME", self.spark.find()?.home()).env("FIRESTEEL_BACKEND_PORT", "0");
        }
        // The app itself keeps a local Spark on loopback, and it may name a cluster instead.
        become_command(with_history(&mut app).args(self.arguments))
    }
}
