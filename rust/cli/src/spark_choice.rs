//! The option `--spark`, which several subcommands share.

use clap::Args;
use firesteel::__private::Spark;

#[derive(Args)]
pub(crate) struct SparkChoice {
    /// The Spark to use, such as 3.5 or 4.2.1 [default: that of SPARK_HOME, or else 4.2]
    #[arg(long, value_name = "VERSION")]
    pub(crate) spark: Option<String>,
}

impl SparkChoice {
    pub(crate) fn find(&self) -> firesteel::Result<Spark> {
        Spark::find(self.spark.as_deref())
    }
}
