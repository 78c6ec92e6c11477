//! Text embeddings: pools the vectors of a text's tokens into one.

use std::sync::Arc;

use anyhow::ensure;
use arrow_array::{Array, Float32Array, ListArray, StringArray};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::{DataType as ArrowType, Field};

use super::TextModel;
use super::encoder::TextOutput;
use super::settings::{EmbeddingSettings, Pooling};
use crate::onnx::model::signature::{Element, ModelOutput, OutputShape};
use crate::onnx::scoring::network::model_error;
use crate::sql::{Column, IntoColumn};
use crate::udf::Udf;
use crate::{Result, udf};

#[udf(vector, returns = "array<float>")]
fn embeddings(#[state] model: &TextModel, texts: &StringArray) -> anyhow::Result<ListArray> {
    let (width, values, present) = model.embeddings(texts.iter(), texts.len())?;
    let field = Arc::new(Field::new("element", ArrowType::Float32, true));
    let offsets = OffsetBuffer::from_repeated_length(width, texts.len());
    let (values, nulls) = (Float32Array::from(values), NullBuffer::from(present));
    Ok(ListArray::try_new(field, offsets, Arc::new(values), Some(nulls))?)
}

impl TextModel {
    /// How tokens are pooled. The default is what the model's files say, and otherwise the mean.
    #[must_use]
    pub fn with_pooling(mut self, pooling: Pooling) -> Self {
        self.embedding.chosen = Some(pooling);
        self
    }

    /// Whether embeddings are scaled to length 1, as they are by default.
    #[must_use]
    pub fn with_normalize(mut self, normalize: bool) -> Self {
        self.embedding.normalize = normalize;
        self
    }

    /// The embedding of each text, as an array of floats. A null gives null.
    #[track_caller]
    pub fn embed(&self, text: impl IntoColumn) -> Column {
        self.embed_udf().call(text)
    }

    /// [`embed`](Self::embed) as a function, for `spark.udf().register(name, model.embed_udf())`.
    #[track_caller]
    pub fn embed_udf(&self) -> Udf<(String,), Vec<f32>> {
        self.network.function(|| self.pooled().map(|_| embeddings::with(self.clone()).retyped()))
    }

    /// Embeds texts in this process: inside a function of your own, or on the driver.
    ///
    /// A text in which the tokenizer finds nothing gives zeros.
    #[track_caller]
    pub fn embed_texts(&self, texts: &[impl AsRef<str>]) -> Result<Vec<Vec<f32>>> {
        match self.embeddings(texts.iter().map(|text| Some(text.as_ref())), texts.len()) {
            Ok((width, values, _)) => {
                Ok((0..texts.len()).map(|row| values[row * width..][..width].to_vec()).collect())
            }
            Err(error) => Err(self.network.failure(error)),
        }
    }

    /// Returns the output to read, and how to pool it. The pooling is `None` if the graph has done
    /// it.
    fn pooled(&self) -> Result<((&String, Element), Option<Pooling>)> {
        let outputs = &self.network.signature.outputs;
        let find = |wanted: &dyn Fn(&str, usize) -> bool| {
            outputs.iter().find_map(|ModelOutput { name, form }| match form {
                Some(OutputShape::Tensor(element, depth))
                    if element.is_float() && wanted(name, *depth) =>
                {
                    Some((name, *element))
                }
                _ => None,
            })
        };
        let of_tokens = find(&|name, _| matches!(name, "last_hidden_state" | "token_embeddings"));
        let of_tokens = of_tokens.or_else(|| find(&|name, depth| depth == 2 && name != "logits"));
        let of_text = find(&|name, _| name == "sentence_embedding");
        let EmbeddingSettings { configured, chosen, .. } = self.embedding;
        match (of_text.filter(|_| chosen.is_none()), of_tokens, chosen.or(configured)) {
            (Some(output), ..) => Ok((output, None)),
            (_, Some(output), Some(pooling)) => Ok((output, Some(pooling))),
            (_, Some(_), None) => Err(model_error(
                "its files ask for a step after the transformer that its graph lacks; export it \
                 with the output `sentence_embedding`, or choose a step with `with_pooling`",
            )),
            _ => {
                let names: Vec<_> = outputs.iter().map(|output| &output.name).collect();
                Err(model_error(format!(
                    "its outputs {names:?} have no vector for each token; export it for feature \
                     extraction"
                )))
            }
        }
    }

    /// Returns the width of the embeddings, their concatenated values, and which of the `rows` have
    /// one.
    fn embeddings<'a>(
        &self,
        texts: impl Iterator<Item = Option<&'a str>>,
        rows: usize,
    ) -> anyhow::Result<(usize, Vec<f32>, Vec<bool>)> {
        let (output, pooling) = self.pooled()?;
        let (mut width, mut values, mut present) = (0, Vec::new(), vec![false; rows]);
        let texts = texts.map(|text| Some((text?, None)));
        self.encoder.run(&self.network, output, texts, |scored| {
            if width == 0 {
                (width, values) = (scored.width, vec![0.0; rows * scored.width]);
            }
            let vectors = if pooling.is_some() { scored.tokens } else { 1 };
            let is_valid = scored.width == width && scored.values.len() >= vectors * width;
            ensure!(is_valid, "the output `{}` is not one vector for each token", output.0);
            let pooled = &mut values[scored.row * width..][..width];
            pool(&scored, pooling.unwrap_or(Pooling::FirstToken), pooled);
            if self.embedding.normalize {
                let length = pooled.iter().map(|value| value * value).sum::<f32>().sqrt();
                pooled.iter_mut().for_each(|value| *value /= length.max(1e-12));
            }
            present[scored.row] = true;
            Ok(())
        })?;
        Ok((width, values, present))
    }
}

fn pool(scored: &TextOutput<'_>, pooling: Pooling, into: &mut [f32]) {
    let vector = |token: usize| &scored.values[token * scored.width..][..scored.width];
    into.copy_from_slice(vector(if pooling == Pooling::LastToken { scored.tokens - 1 } else { 0 }));
    let others = (1..scored.tokens).map(vector);
    match pooling {
        Pooling::FirstToken | Pooling::LastToken => {}
        Pooling::Max => {
            others.for_each(|other| into.iter_mut().zip(other).for_each(|(a, b)| *a = a.max(*b)));
        }
        Pooling::Mean => {
            others.for_each(|other| into.iter_mut().zip(other).for_each(|(a, b)| *a += b));
            into.iter_mut().for_each(|sum| *sum /= scored.tokens as f32);
        }
    }
}
