//! Text classification: turns a model's logits into a score for each class of a text, or of a pair
//! of texts.

use std::collections::BTreeMap;

use arrow_array::{Array, ArrayRef, StringArray};

use super::TextModel;
use super::encoder::Texts;
use super::settings::{ClassifierSettings, ProblemType};
use crate::onnx::model::signature::{Element, ModelOutput, OutputShape};
use crate::onnx::scoring::network::model_error;
use crate::sql::{Column, IntoColumn};
use crate::types::{SparkType, ToSpark};
use crate::udf::Udf;
use crate::{Result, udf};

/// The result of classifying a text with a [`TextModel`].
///
/// ```no_run
/// use firesteel::onnx::TextModel;
///
/// let verdict = &TextModel::from_pretrained("models/sentiment")?.classify_texts(&["Superb!"])?[0];
/// println!("{} ({:.2})", verdict.label, verdict.score);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, SparkType)]
#[non_exhaustive]
pub struct Classification {
    /// The class with the highest score.
    pub label: String,
    /// That score.
    pub score: f32,
    /// The score of each class.
    pub scores: BTreeMap<String, f32>,
}

#[udf(vector, returns = "struct<label: string, score: float, scores: map<string, float>>")]
fn of_texts(#[state] model: &TextModel, texts: &StringArray) -> anyhow::Result<ArrayRef> {
    column(model.classes(texts.iter().map(|text| Some((text?, None))), texts.len())?)
}

#[udf(vector, returns = "struct<label: string, score: float, scores: map<string, float>>")]
fn of_pairs(
    #[state] model: &TextModel,
    a: &StringArray,
    b: &StringArray,
) -> anyhow::Result<ArrayRef> {
    column(model.classes(a.iter().zip(b).map(|(a, b)| Some((a?, Some(b?)))), a.len())?)
}

fn column(results: Vec<Option<Classification>>) -> anyhow::Result<ArrayRef> {
    let mut out = Option::<Classification>::writer(results.len());
    ToSpark::write_all(&results, &mut out)?;
    Ok(out.finish()?)
}

impl TextModel {
    /// The [`Classification`] of each text, as a struct. A null gives null.
    #[track_caller]
    pub fn classify(&self, text: impl IntoColumn) -> Column {
        self.classify_udf().call(text)
    }

    /// Like [`classify`](Self::classify), for a model that reads two texts together, as a reranker
    /// does.
    #[track_caller]
    pub fn classify_pair(&self, first: impl IntoColumn, second: impl IntoColumn) -> Column {
        self.classify_pair_udf().call(first, second)
    }

    /// [`classify`](Self::classify) as a function, for `spark.udf().register`.
    #[track_caller]
    pub fn classify_udf(&self) -> Udf<(String,), Classification> {
        self.network.function(|| self.logits().map(|_| of_texts::with(self.clone()).retyped()))
    }

    /// [`classify_pair`](Self::classify_pair) as a function, for `spark.udf().register`.
    #[track_caller]
    pub fn classify_pair_udf(&self) -> Udf<(String, String), Classification> {
        self.network.function(|| self.logits().map(|_| of_pairs::with(self.clone()).retyped()))
    }

    /// Classifies texts in this process: inside a function of your own, or on the driver.
    ///
    /// A text in which the tokenizer finds nothing gives no scores, and an empty label.
    #[track_caller]
    pub fn classify_texts(&self, texts: &[impl AsRef<str>]) -> Result<Vec<Classification>> {
        match self.classes(texts.iter().map(|text| Some((text.as_ref(), None))), texts.len()) {
            Ok(results) => Ok(results.into_iter().map(Option::unwrap_or_default).collect()),
            Err(error) => Err(self.network.failure(error)),
        }
    }

    /// Finds the output `logits`, which must have one number or one flat array for each text. A
    /// deeper one scores tokens, and not whole texts.
    fn logits(&self) -> Result<(&String, Element)> {
        let outputs = &self.network.signature.outputs;
        let logits = outputs.iter().find_map(|ModelOutput { name, form }| match form {
            Some(OutputShape::Tensor(element, 0 | 1)) if name == "logits" => Some((name, *element)),
            _ => None,
        });
        logits.ok_or_else(|| {
            let names: Vec<_> = outputs.iter().map(|output| &output.name).collect();
            model_error(format!(
                "its outputs {names:?} have no `logits` for a whole text; export it for text \
                 classification"
            ))
        })
    }

    fn classes<'a>(
        &self,
        texts: impl Iterator<Item = Option<Texts<'a>>>,
        rows: usize,
    ) -> anyhow::Result<Vec<Option<Classification>>> {
        let mut results = vec![None; rows];
        self.encoder.run(&self.network, self.logits()?, texts, |scored| {
            results[scored.row] = Some(self.classes.read(scored.values));
            Ok(())
        })?;
        Ok(results)
    }
}

impl ClassifierSettings {
    /// Converts logits to scores: unchanged for regression, by softmax for one label among several
    /// classes, and otherwise by sigmoid.
    fn read(&self, logits: &[f32]) -> Classification {
        // `max_by` returns the last of equal items, so reversing gives a tie to the first class.
        let best = (0..logits.len()).rev().max_by(|a, b| logits[*a].total_cmp(&logits[*b]));
        let best = best.unwrap_or(0);
        let total: f32 = logits.iter().map(|logit| (logit - logits[best]).exp()).sum();
        let score = |class: usize| match self.problem {
            ProblemType::Regression => logits[class],
            ProblemType::OneLabel if logits.len() > 1 => {
                (logits[class] - logits[best]).exp() / total
            }
            _ => 1.0 / (1.0 + (-logits[class]).exp()),
        };
        let label =
            |class| self.labels.get(&class).cloned().unwrap_or_else(|| format!("LABEL_{class}"));
        let scores = (0..logits.len()).map(|class| (label(class), score(class))).collect();
        Classification { label: label(best), score: score(best), scores }
    }
}
