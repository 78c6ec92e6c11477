//! Finds a model of the grade, and saves it with its feature steps as one ONNX file.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use firesteel::functions::avg;
use firesteel::ml::{AutoMl, FeatureKind, Search, Task, Transformer};
use firesteel::prelude::*;

use crate::output::Output;

const FEATURES: [&str; 4] = ["type", "codes", "critical", "score"];

/// Every fifth inspection of each grade, by score. Unlike a random fifth, this has its share of
/// each grade and of the unusual scores, so the accuracy does not depend on a seed.
const HELD_OUT: &str =
    "row_number() OVER (PARTITION BY grade ORDER BY score, type, codes, critical) % 5 = 0";

/// The search ends early once this many trials in a row have not beaten the best one.
const PATIENCE: usize = 15;
const PROGRESS_LINES: u32 = 6;
const LEADERBOARD_LINES: usize = 3;

pub(crate) fn run(spark: &SparkSession, budget: Duration, output: &Output) -> Result<()> {
    let graded = output.read(spark, "graded")?.with_column("held_out", expr(HELD_OUT))?;
    let graded = graded.coalesce(1)?.cache()?;
    let (training, held_out) = (graded.filter(!col("held_out"))?, graded.filter("held_out")?);
    let mut summary = output.summary()?;

    println!("Trying models on {} inspections for up to {budget:?}", training.count()?);
    let (start, mut next_report) = (Instant::now(), Duration::ZERO);
    let search = AutoMl::new("grade", Task::Multiclass)
        .features(FEATURES)
        .feature_kind("type", FeatureKind::Category)
        .feature_kind("codes", FeatureKind::Delimited(','))
        .budget(budget)
        .patience(PATIENCE)
        .fit_with_callback(&training, |trial| {
            let elapsed = start.elapsed();
            if elapsed >= next_report {
                println!("  trial {} ended after {elapsed:.0?}", trial.number());
                next_report = elapsed.saturating_add(budget / PROGRESS_LINES);
            }
        })?;
    print_leaderboard(&search);
    let model = search.best_model().to_onnx(&training)?;

    let is_right = model.predict(FEATURES).field("label").eq(col("grade"));
    let accuracy = held_out.agg(avg(is_right.cast("double")))?.collect_as::<Option<f64>>()?[0];
    let accuracy = accuracy.context("too few inspections are graded to hold any out")?;
    model.save(output.0.join("model.onnx"))?;

    println!(
        "The first has accuracy {accuracy:.4} on {} held-out inspections\n",
        held_out.count()?
    );
    summary.insert("model".into(), search.best_trial().description().into());
    summary.insert("accuracy".into(), accuracy.into());
    output.write_summary(&summary.into())
}

fn print_leaderboard(search: &Search) {
    println!("The best of {} trials, by log loss:", search.trials().len());
    for trial in search.leaderboard().iter().take(LEADERBOARD_LINES) {
        let (number, folds) = (trial.number(), trial.folds());
        let loss = trial.score().unwrap_or(f64::NAN);
        println!("  {loss:.4} on {folds} of 5 folds  {} (trial {number})", trial.learner());
    }
}
