use std::path::PathBuf;

use anyhow::Context;

use crate::SparkChoice;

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
        // Read whole first, so that naming the cached jar itself can't empty it.
        let jar = std::fs::read(self.spark.find()?.runner_jar()?)?;
        let folder = self.output.parent().unwrap_or(&self.output);
        std::fs::create_dir_all(folder)
            .and_then(|()| std::fs::write(&self.output, jar))
            .with_context(|| format!("could not write {}", self.output.display()))?;
        eprintln!("wrote {}", self.output.display());
        Ok(())
    }
}
