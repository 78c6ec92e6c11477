//! The subcommand `firesteel jar`.

use std::path::{Path, PathBuf};

use anyhow::Context;
use firesteel::__private::Spark;

use crate::spark_choice::SparkChoice;

/// Write the runner jar that spark-submit needs
#[derive(clap::Args)]
pub(crate) struct Jar {
    /// Where to write the jar
    #[arg(long, value_name = "FILE", default_value = "firesteel.jar")]
    output: PathBuf,
    #[command(flatten)]
    spark: SparkChoice,
}

impl Jar {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        write(&self.spark.find()?, &self.output)?;
        eprintln!("wrote {}", self.output.display());
        Ok(())
    }
}

pub(crate) fn write(spark: &Spark, path: &Path) -> anyhow::Result<()> {
    // `fs::copy` would truncate the cached jar if `path` were that jar itself.
    let jar = std::fs::read(spark.runner_jar()?)?;
    std::fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| std::fs::write(path, jar))
        .with_context(|| format!("could not write {}", path.display()))
}
