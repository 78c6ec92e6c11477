//! Ranks Shakespeare's plays by how well they match a query.
//!
//! Each play and the query become a sparse vector of TF-IDF weights, and a Rust UDF takes the
//! cosine between the two.

#[path = "../common/mod.rs"]
mod common;
mod plays;
mod sample;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use firesteel::ml::feature::{HashingTf, Idf, Tokenizer};
use firesteel::ml::linalg::Vector;
use firesteel::ml::{Estimator, Pipeline, Transformer};
use firesteel::prelude::*;
use serde::Serialize;
use serde_json::json;

use common::Output;

/// Ranks Shakespeare's plays by how well they match a query.
#[derive(Parser)]
struct Args {
    /// A folder with a file NAME.xml for each play, as published at
    /// https://github.com/severdia/PlayShakespeare.com-XML [default: a generated sample]
    #[arg(long, value_name = "DIR")]
    input: Option<PathBuf>,

    /// The words to look for
    #[arg(long, value_name = "TEXT", default_value = "lovers in the woods poison themselves")]
    query: String,

    /// The local folder for the results
    #[arg(long, value_name = "DIR", default_value = "output/text_search")]
    output: PathBuf,
}

const MATCHES_SHOWN: usize = 10;

#[derive(Serialize, SparkType)]
struct Match {
    title: String,
    similarity: f64,
}

/// A word that every play has weighs nothing, so a vector may be all zeros.
#[udf]
fn cosine(#[state] query: &Vector, play: Vector) -> Result<f64> {
    let lengths = query.norm() * play.norm();
    Ok(if lengths == 0.0 { 0.0 } else { query.dot(&play)? / lengths })
}

fn main() -> ExitCode {
    common::exit(run(Args::parse()))
}

fn run(Args { input, query, output }: Args) -> Result<()> {
    // The tokeniser would turn each extra space into an empty word.
    let query = Vec::from_iter(query.split_whitespace()).join(" ");
    ensure!(!query.is_empty(), "--query has no words");
    let output = Output(output);
    let input = input.map_or_else(|| sample::write(&output), Ok)?;
    let spark = SparkSession::builder().app_name("text_search").get_or_create()?;

    let plays = plays::read(&spark, &input)?.cache()?;
    let count = plays.count()?;
    ensure!(count > 0, "{} has no file whose name ends in .xml", input.display());
    let counter = HashingTf::new().set_num_features(1_000_000);
    let model = Pipeline::new()
        .add_stage(Tokenizer::new().set_input_col("content").set_output_col("words"))
        .add_stage(counter.set_input_col("words").set_output_col("counts"))
        .add_stage(Idf::new().set_input_col("counts").set_output_col("weights"))
        .fit(&plays)?;

    let asked = spark.create_data_frame_with_names([query.as_str()], "content")?;
    let wanted: Vector = model.transform(&asked)?.select("weights")?.collect_as()?.remove(0);
    let mut ranking: Vec<Match> = model
        .transform(&plays)?
        .select(("title", cosine::with(wanted).call("weights").alias("similarity")))?
        .collect_as()?;
    ranking.sort_by(|a, b| b.similarity.total_cmp(&a.similarity).then(a.title.cmp(&b.title)));

    let found: Vec<_> =
        ranking.iter().filter(|play| play.similarity > 0.0).take(MATCHES_SHOWN).collect();
    if found.is_empty() {
        println!("Each word of {query:?} is in all of the {count} plays, or in none.");
    } else {
        println!("Of {count} plays, these match {query:?} best:");
        found.iter().for_each(|play| println!("  {:.6}  {}", play.similarity, play.title));
    }
    output.write_summary(&json!({"query": query, "plays": count, "ranking": ranking}))?;
    output.print_location();
    Ok(())
}
