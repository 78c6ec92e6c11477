//! The `firesteel` command.

mod jar;
mod setup;

use std::process::ExitCode;

use clap::{Args, Parser};
use firesteel::__private::Spark;

/// Sets up and deploys Spark applications written in Rust
#[derive(Parser)]
#[command(name = "firesteel", version)]
enum Verb {
    Jar(jar::Jar),
    Setup(setup::Setup),
}

#[derive(Args)]
struct SparkChoice {
    /// The Spark to use, such as 3.5 or 4.2.1 [default: that of SPARK_HOME, or else 4.2]
    #[arg(long, value_name = "VERSION")]
    spark: Option<String>,
}

impl SparkChoice {
    fn find(&self) -> firesteel::Result<Spark> {
        Spark::find(self.spark.as_deref())
    }
}

fn main() -> ExitCode {
    let outcome = match Verb::parse() {
        Verb::Jar(verb) => verb.run(),
        Verb::Setup(verb) => verb.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
