//! The saved model, and how SQL calls it.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;

use crate::common::Output;

const FILE: &str = "model.onnx";

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum Features {
    /// How often each word occurs
    #[default]
    Words,
    /// An embedding from Xenova/all-MiniLM-L6-v2, which is fetched once. Needs `--features text`
    Minilm,
}

impl fmt::Display for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Words { "words" } else { "minilm" })
    }
}

/// Registers the SQL function `Embed`, which returns MiniLM's embedding of a text.
#[cfg(feature = "text")]
pub(crate) fn register_embed(spark: &SparkSession) -> Result<()> {
    let minilm = firesteel::onnx::TextModel::from_pretrained("Xenova/all-MiniLM-L6-v2")?;
    spark.udf().register("Embed", minilm.embed_udf())?;
    Ok(())
}

#[cfg(not(feature = "text"))]
pub(crate) fn register_embed(_: &SparkSession) -> Result<()> {
    bail!("MiniLM needs the feature `text`; use `cargo run --features text --example sentiment`")
}

/// A bag of words takes `text`, and has its tokeniser inside. The other model takes `embedding`.
pub(crate) struct Model(pub(crate) OnnxModel);

impl Model {
    pub(crate) fn save(&self, output: &Output) -> Result<()> {
        Ok(self.0.save(output.path(FILE))?)
    }

    pub(crate) fn load(output: &Output, wanted: Option<Features>) -> Result<Self> {
        let path = output.path(FILE);
        ensure!(path.exists(), "{} does not exist; run `train` first", path.display());
        let model = Self(OnnxModel::from_file(&path)?);
        let saved = model.features().with_context(|| path.display().to_string())?;
        let wanted = wanted.unwrap_or(saved);
        ensure!(
            wanted == saved,
            "{} was trained with --model {saved}; run `train --model {wanted}` first",
            path.display()
        );
        Ok(model)
    }

    fn features(&self) -> Result<Features> {
        match self.0.input_names()[..] {
            ["text"] => Ok(Features::Words),
            ["embedding"] => Ok(Features::Minilm),
            _ => bail!("it is not a sentiment model; run `train`, or choose another --output"),
        }
    }

    /// Registers the model's functions, and returns the SQL that scores a column `text`. Its result
    /// has the fields `label`, which is 1 for a good review, and `probabilities`.
    pub(crate) fn register(&self, spark: &SparkSession) -> Result<&'static str> {
        spark.udf().register("Sentiment", self.0.udf())?;
        if self.features()? == Features::Words {
            return Ok("Sentiment(text)");
        }
        register_embed(spark)?;
        Ok("Sentiment(Embed(text))")
    }

    /// The `text` of the view `reviews`, with its `sentiment` and the `probability` that it is good.
    pub(crate) fn score_reviews(&self, spark: &SparkSession) -> Result<DataFrame> {
        let query = format!(
            "SELECT text, int(result.label) AS sentiment,
               round(result.probabilities[1], 4) AS probability
             FROM (SELECT text, {} AS result FROM reviews)",
            self.register(spark)?
        );
        Ok(spark.sql(query)?)
    }
}
