//! The subcommand `firesteel submit`.

use std::ffi::OsString;

use anyhow::Context;

use crate::build::Build;
use crate::process::exec;
use crate::spark_choice::SparkChoice;
use crate::spark_options::SparkOptions;

/// Build the app, and run it through spark-submit
#[derive(clap::Args)]
#[command(
    override_usage = "firesteel submit [OPTIONS] [SPARK-SUBMIT OPTION]... [-- <APP ARGUMENT>...]",
    after_help = "Example: firesteel submit --master yarn --deploy-mode cluster -- --input data.csv"
)]
pub(crate) struct Submit {
    #[command(flatten)]
    spark: SparkChoice,
    #[command(flatten)]
    options: SparkOptions,
    #[command(flatten)]
    build: Build,
}

impl Submit {
    pub(crate) fn run(mut self, arguments: &[OsString]) -> anyhow::Result<()> {
        let spark = self.spark.find()?;
        let binary = self.build.binary()?;
        let mode = self.options.setting(&spark, "--deploy-mode", "spark.submit.deployMode");
        if mode.as_deref() == Some("cluster") {
            let path = binary.to_str().filter(|path| !path.contains([',', '#']));
            let why =
                || format!("Spark can't ship {}; move it to a plainer path", binary.display());
            self.options.add_file(&spark, path.with_context(why)?);
        }
        exec(self.options.submit(&spark)?.arg(binary).args(arguments))
    }
}
