//! The subcommand `firesteel debug`.

use crate::process::exec;
use crate::spark_choice::SparkChoice;
use crate::spark_options::SparkOptions;

/// Keep a backend alive, for apps started by cargo or a debugger to attach to
#[derive(clap::Args)]
#[command(after_help = "It listens on loopback, on port 5567 or FIRESTEEL_BACKEND_PORT.")]
pub(crate) struct Debug {
    #[command(flatten)]
    spark: SparkChoice,
    #[command(flatten)]
    options: SparkOptions,
}

impl Debug {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        exec(self.options.submit(&self.spark.find()?)?.arg("debug"))
    }
}
