//! The `TextModel` struct, and the setters that embedding and classification share.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::encoder::Encoder;
use super::settings::{ClassifierSettings, EmbeddingSettings};
use crate::Result;
use crate::onnx::scoring::network::Network;
use crate::onnx::scoring::onnx_model::at_caller;
use crate::onnx::scoring::options::setters;

/// A transformer in ONNX with its tokenizer, which gives embeddings or class scores for text.
///
/// The driver fetches its files and ships them; executors need no network. Like an
/// [`OnnxModel`](crate::onnx::OnnxModel), it can be in a function's state or captures.
///
/// ```no_run
/// use firesteel::onnx::TextModel;
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let model = TextModel::from_pretrained("Xenova/all-MiniLM-L6-v2")?;
/// let embedded = spark.table("reviews")?.with_column("embedding", model.embed("text"))?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
pub struct TextModel {
    pub(super) network: Network,
    pub(super) encoder: Encoder,
    pub(super) embedding: EmbeddingSettings,
    pub(super) classes: ClassifierSettings,
}

impl TextModel {
    /// The most tokens that count in a text or a pair, including the tokenizer's special tokens.
    /// Later ones are cut off.
    ///
    /// The default is what the model's files say. More than the model can take is an error.
    #[track_caller]
    pub fn with_max_tokens(mut self, tokens: usize) -> Result<Self> {
        self.encoder.set_max_tokens(tokens).map_err(at_caller())?;
        Ok(self)
    }

    setters!("32");
}

impl fmt::Debug for TextModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TextModel({})", self.network.name)
    }
}
