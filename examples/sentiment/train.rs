//! Fits a model of sentiment, measures it, and saves it as one ONNX file.

use std::path::Path;

use anyhow::{Result, ensure};
use firesteel::ml::classification::LogisticRegression;
use firesteel::ml::feature::{CountVectorizer, RegexTokenizer};
use firesteel::ml::functions::array_to_vector;
use firesteel::ml::{Estimator, Pipeline, Transformer};
use firesteel::prelude::*;
use serde_json::json;

use crate::common::Output;
use crate::model::{self, Features, Model};
use crate::reviews;

/// The export counts words in a dense tensor, so their number sets the memory for scoring.
const MAX_WORDS: i32 = 10_000;

pub(crate) fn run(
    spark: &SparkSession,
    features: Features,
    input: &Path,
    test: Option<&Path>,
    output: &Output,
) -> Result<Model> {
    let all = reviews::labelled(spark, input)?;
    // By the text's hash, so that a review that occurs twice is on one side.
    let held_out = expr("pmod(xxhash64(text), 5) = 0");
    let (training, test) = match test {
        Some(path) => (all, reviews::labelled(spark, path)?),
        None => (all.filter(!&held_out)?, all.filter(held_out)?),
    };
    let (trained, good) = count(&training, "label = 1")?;
    ensure!(
        0 < good && good < trained,
        "{good} of the {trained} reviews to train on are good; give both good and bad ones"
    );
    println!("Training on {trained} reviews, of which {good} are good, with --model {features}");
    let (model, input) = match features {
        Features::Words => (fit_words(&training)?, col("text")),
        Features::Minilm => {
            model::register_embed(spark)?;
            let embedding = expr("Embed(text)");
            (fit_embeddings(&training, &embedding)?, embedding)
        }
    };

    // The export is measured, since that is what will score.
    let test = test.with_column("guess", model.0.predict(input).field("label"))?;
    let (tested, correct) = count(&test, "guess = label")?;
    ensure!(tested > 0, "there are too few reviews to hold any out; give more, or --test");
    let accuracy = correct as f64 / tested as f64;
    println!("Accuracy {accuracy:.4}: right on {correct} of {tested} test reviews");

    model.save(output)?;
    output.write_summary(&json!({
        "model": features.to_string(),
        "train": trained,
        "test": tested,
        "correct": correct,
        "accuracy": accuracy,
    }))?;
    Ok(model)
}

/// The number of rows, and of those for which `condition` holds.
fn count(rows: &DataFrame, condition: &str) -> Result<(i64, i64)> {
    Ok(rows.agg((expr("count(*)"), expr(format!("count_if({condition})"))))?.collect_as()?[0])
}

fn fit_words(reviews: &DataFrame) -> Result<Model> {
    let tokenizer = RegexTokenizer::new().set_pattern(r"[\s\p{Punct}\u00a0“”‘’–—…]+");
    let counter = CountVectorizer::new().set_vocab_size(MAX_WORDS);
    let pipeline = Pipeline::new()
        .add_stage(tokenizer.set_input_col("text").set_output_col("words"))
        .add_stage(counter.set_input_col("words").set_output_col("features"))
        .add_stage(LogisticRegression::new().set_max_iter(30).set_reg_param(0.01));
    Ok(Model(pipeline.fit(reviews)?.to_onnx(reviews)?))
}

fn fit_embeddings(reviews: &DataFrame, embedding: &Column) -> Result<Model> {
    // Cached, since the learner reads its rows more than once.
    let embedded = reviews.with_column("embedding", array_to_vector(embedding.clone()))?.cache()?;
    let learner = LogisticRegression::new().set_max_iter(30).set_reg_param(0.3);
    Ok(Model(learner.set_features_col("embedding").fit(&embedded)?.to_onnx(&embedded)?))
}
