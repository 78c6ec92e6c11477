//! Reads from a model's configuration files how its raw outputs become embeddings or class scores.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

/// How the vectors of a text's tokens become one. Padding never counts.
///
/// ```no_run
/// use firesteel::onnx::{Pooling, TextModel};
///
/// let model = TextModel::from_pretrained("models/bge-small")?.with_pooling(Pooling::FirstToken);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Pooling {
    /// Their mean.
    Mean,
    /// The largest value in each dimension.
    Max,
    /// That of the first token, which BERT calls `[CLS]`.
    #[doc(alias = "Cls")]
    FirstToken,
    /// That of the last token, as decoders need.
    LastToken,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct EmbeddingSettings {
    /// The pooling that the model's files ask for, or `None` if we don't support it.
    pub(super) configured: Option<Pooling>,
    pub(super) chosen: Option<Pooling>,
    pub(super) normalize: bool,
}

impl EmbeddingSettings {
    /// Reads sentence-transformers' pooling configuration and its list of modules.
    pub(super) fn new(pooling: &Json, steps: &Json) -> Self {
        let is_on = |(key, value): (&'_ String, &Json)| {
            key.strip_prefix("pooling_mode_").filter(|_| *value == true).map(str::to_owned)
        };
        let mut modes: Vec<_> =
            pooling.as_object().into_iter().flatten().filter_map(is_on).collect();
        modes.extend(pooling["pooling_mode"].as_str().map(str::to_owned));
        let is_dense = |step: &Json| step["type"].as_str().is_some_and(|t| t.ends_with(".Dense"));
        let configured = match modes.join(",").as_str() {
            _ if steps.as_array().into_iter().flatten().any(is_dense) => None,
            "" | "mean" | "mean_tokens" => Some(Pooling::Mean),
            "max" | "max_tokens" => Some(Pooling::Max),
            "cls" | "cls_token" => Some(Pooling::FirstToken),
            "lasttoken" => Some(Pooling::LastToken),
            _ => None,
        };
        Self { configured, chosen: None, normalize: true }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum ProblemType {
    OneLabel,
    ManyLabels,
    Regression,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct ClassifierSettings {
    pub(super) labels: BTreeMap<usize, String>,
    pub(super) problem: ProblemType,
}

impl ClassifierSettings {
    pub(super) fn new(config: &Json) -> Self {
        let label =
            |(id, name): (&String, &Json)| Some((id.parse().ok()?, name.as_str()?.to_owned()));
        let labels = config["id2label"].as_object().into_iter().flatten().filter_map(label);
        let problem = match config["problem_type"].as_str() {
            Some("multi_label_classification") => ProblemType::ManyLabels,
            Some("regression") => ProblemType::Regression,
            _ => ProblemType::OneLabel,
        };
        Self { labels: labels.collect(), problem }
    }
}
