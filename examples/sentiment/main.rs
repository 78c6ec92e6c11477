//! Tells good reviews from bad ones.
//!
//! `train` fits a logistic regression on labelled reviews, and saves it as ONNX. `batch` scores a
//! file with that model, in the Rust worker, from SQL. `stream` does the same for the lines of a
//! socket as they come: start `nc -lk 9999`, run `stream --port 9999`, and type reviews to `nc`.
//!
//! A bag of words knows only the words that it was trained on. MiniLM's embeddings bring what a
//! language model has learnt elsewhere, which counts for much when the reviews are few.

mod batch;
#[path = "../common/mod.rs"]
mod common;
mod model;
mod reviews;
mod sample;
#[path = "../common/stop.rs"]
mod stop;
mod stream;
mod train;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};
use firesteel::prelude::*;

use common::Output;
use model::{Features, Model};

/// Tells good reviews from bad ones.
#[derive(Parser)]
struct Args {
    /// What to do. Scoring uses the model that `train` saved under --output
    #[arg(value_enum, default_value_t = Verb::All)]
    verb: Verb,

    /// A CSV file with the columns ReviewText and, to train, Sentiment (1 or 0). The Yelp part of
    /// "Sentiment Labelled Sentences" is published in that form at https://github.com/dotnet/spark,
    /// as yelptrain.csv and yelptest.csv [default: a generated sample]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Labelled reviews on which `train` measures the model [default: a fifth of --input]
    #[arg(long, value_name = "FILE")]
    test: Option<PathBuf>,

    /// The port on this machine from which `stream` reads a review a line, such as that of
    /// `nc -lk N` [default: a few sample lines]
    #[arg(long, value_name = "N", conflicts_with_all = ["input", "test"])]
    port: Option<u16>,

    /// The features [default: words, or those of the saved model]
    #[arg(long, value_enum)]
    model: Option<Features>,

    /// The local folder for the model and the results
    #[arg(long, value_name = "DIR", default_value = "output/sentiment")]
    output: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Verb {
    /// Train, and then score --test, or else --input
    All,
    /// Fit a model, and save it as model.onnx
    Train,
    /// Score --input into scored/
    Batch,
    /// Score the lines from --port, print them and add them to streamed/, until Ctrl-C
    Stream,
}

fn main() -> ExitCode {
    common::exit(run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    let output = Output(args.output.clone());
    let session = || SparkSession::builder().app_name("sentiment").get_or_create();
    let input = || args.input.clone().map_or_else(|| sample::write(&output), Ok);
    ensure!(args.port.is_none() || args.verb == Verb::Stream, "only `stream` takes --port");
    match args.verb {
        Verb::All | Verb::Train => {
            let (input, test, spark) = (input()?, args.test.as_deref(), session()?);
            let model = train::run(&spark, args.model.unwrap_or_default(), &input, test, &output)?;
            if args.verb == Verb::All {
                batch::run(&spark, &model, test.unwrap_or(&input), &output)?;
            }
        }
        Verb::Batch => {
            ensure!(args.test.is_none(), "`batch` takes no --test; name the file with --input");
            let model = Model::load(&output, args.model)?;
            batch::run(&session()?, &model, &input()?, &output)?;
        }
        Verb::Stream => {
            ensure!(args.input.is_none() && args.test.is_none(), "`stream` reads --port, no file");
            let model = Model::load(&output, args.model)?;
            stream::run(&session()?, &model, args.port, &output)?;
        }
    }
    output.print_location();
    Ok(())
}
