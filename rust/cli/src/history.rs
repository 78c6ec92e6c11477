//! The subcommand `firesteel history`.

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use firesteel::__private::{HISTORY_CLASS, cache_root};

use crate::process::exec;
use crate::spark_choice::SparkChoice;

/// Serve Spark's UI for past runs, on loopback
#[derive(clap::Args)]
#[command(after_help = "Local runs of `firesteel run`, `submit` and `debug` are recorded, as is \
                        any run with FIRESTEEL_HISTORY=1.")]
pub(crate) struct History {
    /// A folder of Spark's event logs [default: that of recorded runs]
    #[arg(long, value_name = "FOLDER")]
    logs: Option<PathBuf>,
    /// The port to listen on; 0 picks a free one
    #[arg(long, default_value_t = 18080)]
    port: u16,
    #[command(flatten)]
    spark: SparkChoice,
}

impl History {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let logs = std::path::absolute(
            self.logs.map_or_else(|| cache_root().map(|root| root.join("history")), Ok)?,
        )?;
        ensure!(
            logs.is_dir(),
            "there are no event logs at {}; run an app with `firesteel run`, or name --logs",
            logs.display()
        );
        let port =
            TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).and_then(|free| free.local_addr());
        let port = port
            .with_context(|| format!("port {} is not free; choose a --port", self.port))?
            .port();

        let spark = self.spark.find()?;
        let mut server = spark.script("spark-class");
        server.env("SPARK_LOCAL_IP", "127.0.0.1");
        server.args([HISTORY_CLASS, &port.to_string()]).arg(logs);
        exec(server.env("SPARK_DIST_CLASSPATH", spark.runner_jar()?))
    }
}
