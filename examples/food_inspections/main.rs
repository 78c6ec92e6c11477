//! Predicts from an inspector's notes whether a food business in Chicago failed its inspection.
//!
//! A Rust function parses each line into a typed `Dataset`, SQL counts the results, and a Rust UDF
//! labels them. A pipeline of a tokeniser, hashed term counts and logistic regression then learns
//! the label from the text of the violations.

mod charts;
#[path = "../common/mod.rs"]
mod common;
mod inspections;
mod sample;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use firesteel::ml::classification::LogisticRegression;
use firesteel::ml::feature::{HashingTf, Tokenizer};
use firesteel::ml::{Estimator, Params, Pipeline, Transformer};
use firesteel::prelude::*;
use serde_json::{Map, json};

use common::Output;

/// Predicts from an inspector's notes whether a food business in Chicago failed its inspection.
#[derive(Parser)]
struct Args {
    /// The CSV file "Food Inspections", which is published at
    /// https://data.cityofchicago.org/d/4ijn-s7e5 [default: a generated sample]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Another such file to test on [default: the inspections whose id is a multiple of 5]
    #[arg(long, value_name = "FILE")]
    test: Option<PathBuf>,

    /// The local folder for the results
    #[arg(long, value_name = "DIR", default_value = "output/food_inspections")]
    output: PathBuf,
}

#[udf]
fn label(result: &str) -> Option<f64> {
    match result.to_lowercase().as_str() {
        "fail" => Some(0.0),
        "pass" | "pass w/ conditions" => Some(1.0),
        _ => None,
    }
}

fn labelled(inspections: &DataFrame) -> Result<DataFrame> {
    let all = inspections.with_column("label", label::call("result"))?;
    Ok(all.filter(col("label").is_not_null())?)
}

fn main() -> ExitCode {
    common::exit(run(Args::parse()))
}

fn run(args: Args) -> Result<()> {
    let output = Output(args.output);
    let input = args.input.map_or_else(|| output.write_sample("sample.csv", sample::csv()), Ok)?;
    let spark = SparkSession::builder().app_name("food_inspections").get_or_create()?;

    let all = inspections::read(&spark, &input)?.to_df().cache()?;
    all.create_or_replace_temp_view("inspections")?;
    let results: Vec<(String, i64)> = spark
        .sql(
            "SELECT result, count(*) AS n FROM inspections GROUP BY result ORDER BY n DESC, result",
        )?
        .collect_as()?;
    println!("Inspections by result:");
    results.iter().for_each(|(result, count)| println!("{count:>9}  {result}"));

    let is_held_out = (col("id") % 5).eq(0);
    let train = labelled(&all.filter(!&is_held_out)?)?;
    let test = labelled(&match &args.test {
        Some(file) => inspections::read(&spark, file)?.to_df(),
        None => all.filter(&is_held_out)?,
    })?;
    let classes: Vec<(f64, i64)> = train.group_by("label").count()?.collect_as()?;
    ensure!(classes.len() == 2, "{} needs both passes and failures to learn from", input.display());
    let trained: i64 = classes.iter().map(|(_, count)| count).sum();

    let model = Pipeline::new()
        .add_stage(Tokenizer::new().set_input_col("violations").set_output_col("words"))
        .add_stage(HashingTf::new().set_input_col("words").set_output_col("features"))
        .add_stage(LogisticRegression::new().set_max_iter(10).set_reg_param(0.01))
        .fit(&train)?;

    // By true label, then by prediction.
    let mut confusion = [[0; 2]; 2];
    let counts = model.transform(&test)?.group_by(("label", "prediction")).count()?;
    for (label, prediction, count) in counts.collect_as::<(f64, f64, i64)>()? {
        confusion[label as usize][prediction as usize] = count;
    }
    let [[caught, missed], [accused, cleared]] = confusion;
    let (correct, tested) = (caught + cleared, caught + missed + accused + cleared);
    ensure!(tested > 0, "there is no pass or failure to test on; give a file of some as --test");
    let accuracy = correct as f64 / tested as f64;
    println!("\nTrained on {trained} inspections, and tested on {tested}.");
    println!("Right for {correct} ({:.1}%):", accuracy * 100.0);
    println!("  {caught} of {} failures", caught + missed);
    println!("  {cleared} of {} passes\n", accused + cleared);

    output.write_file("results.svg", charts::results(&results))?;
    output.write_file("confusion.svg", charts::confusion(confusion))?;
    model.write(&spark).overwrite().save(output.path("model"))?;
    output.write_summary(&json!({
        "results": Map::from_iter(results.into_iter().map(|(name, count)| (name, count.into()))),
        "train": trained,
        "test": tested,
        "correct": correct,
        "accuracy": accuracy,
        "confusion": confusion,
    }))?;
    output.print_location();
    Ok(())
}
