//! Finds a model of the grade, and saves it with its feature steps as one ONNX file.

use std::time::Duration;

use anyhow::{Context, Result};
use firesteel::functions::avg;
use firesteel::ml::{AutoMl, FeatureKind, Task, Transformer};
use firesteel::prelude::*;

use crate::output::Output;

const FEATURES: [&str; 4] = ["type", "codes", "critical", "score"];

/// Every fifth inspection of each grade, by score. Unlike a random fifth, this has its share of
/// each grade and of the odd scores, so the accuracy does not hang on a seed.
const HELD_OUT: &str =
    "row_number() OVER (PARTITION BY grade ORDER BY score, type, codes, critical) % 5 = 0";

pub(crate) fn run(spark: &SparkSession, budget: Duration, output: &Output) -> Result<()> {
    let graded = output.read(spark, "graded")?.with_column("held_out", expr(HELD_OUT))?;
    let graded = graded.coalesce(1)?.cache()?;
    let (training, held_out) = (graded.filter(!col("held_out"))?, graded.filter("held_out")?);
    let mut summary = output.summary()?;

    println!("Trying models on {} inspections for {budget:?}", training.count()?);
    let search = AutoMl::new("grade", Task::Multiclass)
        .features(FEATURES)
        .feature_kind("type", FeatureKind::Category)
        .feature_kind("codes", FeatureKind::Delimited(','))
        .budget(budget)
        .fit_with_callback(&training, |trial| println!("  {trial}"))?;
    let model = search.best_model().to_onnx(&training)?;

    let is_right = model.predict(FEATURES).field("label").eq(col("grade"));
    let accuracy = held_out.agg(avg(is_right.cast("double")))?.collect_as::<Option<f64>>()?[0];
    let accuracy = accuracy.context("too few inspections are graded to hold any out")?;
    model.save(output.0.join("model.onnx"))?;

    let best = search.best_trial();
    println!("The best:\n  {best}");
    println!("  accuracy {accuracy:.4} on {} held-out inspections\n", held_out.count()?);
    summary.insert("model".into(), best.description().into());
    summary.insert("accuracy".into(), accuracy.into());
    output.write_summary(&summary.into())
}
