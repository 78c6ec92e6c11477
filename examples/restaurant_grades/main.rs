//! Predicts the grades that New York City's restaurant inspections lack.
//!
//! `etl` turns a row for each violation into a row for each inspection. `train` searches for a
//! model of the grade, and saves it as ONNX. `enrich` scores the ungraded inspections with that
//! file, in the Rust worker, from SQL.
//!
//! The grade follows almost wholly from the score, so the high accuracy shows that the plumbing
//! works. It is no feat of modelling.

mod enrich;
mod etl;
mod output;
mod sample;
mod train;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use firesteel::prelude::*;

use output::Output;

/// Predicts the grades that New York City's restaurant inspections lack.
#[derive(Parser)]
struct Args {
    /// The stage to run. Each reads what the one before it wrote under --output
    #[arg(value_enum, default_value_t = Stage::All)]
    stage: Stage,

    /// The CSV file "DOHMH New York City Restaurant Inspection Results", which is published at
    /// https://data.cityofnewyork.us/d/43nn-pn8j [default: a generated sample]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// The local folder for the results
    #[arg(long, value_name = "DIR", default_value = "output/restaurant_grades")]
    output: PathBuf,

    /// The longest time to try models for. The search ends sooner if it stops improving
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    budget: Duration,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Stage {
    All,
    Etl,
    Train,
    Enrich,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn main() -> ExitCode {
    let Err(error) = run(&Args::parse()) else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}

fn run(args: &Args) -> Result<()> {
    let runs = |stage| args.stage == stage || args.stage == Stage::All;
    let output = Output(args.output.clone());
    if args.stage == Stage::Train {
        output.require("etl", "graded")?;
    } else if args.stage == Stage::Enrich {
        output.require("etl", "ungraded")?;
        output.require("train", "model.onnx")?;
    }
    let spark = SparkSession::builder().app_name("restaurant_grades").get_or_create()?;

    if runs(Stage::Etl) {
        let input = args.input.clone().map_or_else(|| sample::write(&output), Ok)?;
        etl::run(&spark, &input, &output)?;
    }
    if runs(Stage::Train) {
        train::run(&spark, args.budget, &output)?;
    }
    if runs(Stage::Enrich) {
        enrich::run(&spark, &output)?;
    }
    println!("The results are in {}", args.output.display());
    Ok(())
}
