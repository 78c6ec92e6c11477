//! The subcommand `firesteel setup`.

use std::io::Write;

use crate::spark_choice::SparkChoice;

/// Install Spark and ONNX Runtime ahead of time, and print where they are
#[derive(clap::Args)]
pub(crate) struct Setup {
    #[command(flatten)]
    spark: SparkChoice,
}

impl Setup {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let spark = self.spark.find()?;
        // The runner jar and the class-data archive are built now, so that an app's first start is
        // fast.
        spark.prepare()?;
        let onnx_runtime = firesteel::__private::onnx_runtime()?;
        let mut out = std::io::stdout();
        writeln!(out, "SPARK_HOME={}", spark.home().display())?;
        writeln!(out, "ORT_DYLIB_PATH={}", onnx_runtime.display())?;
        Ok(())
    }
}
