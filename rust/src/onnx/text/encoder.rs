//! Tokenises texts, and runs a transformer on batches of texts of similar length.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, ensure};
use arrow_array::cast::AsArray;
use arrow_array::types::Float32Type;
use arrow_array::{ArrayRef, Int64Array, ListArray};
use arrow_buffer::OffsetBuffer;
use arrow_schema::{DataType, Field};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use tokenizers::{Encoding, PostProcessor, Tokenizer, TruncationParams, truncate_encodings};

use crate::Error;
use crate::onnx::model::shipped::ShippedFile;
use crate::onnx::model::signature::{Element, ModelInput, Signature};
use crate::onnx::scoring::inputs::InputColumns;
use crate::onnx::scoring::network::Network;
use crate::onnx::scoring::network::model_error;
use crate::onnx::scoring::outputs;

/// The limit for a model whose files state none.
const DEFAULT_MAX_TOKENS: usize = 512;

/// A run holds at most this many tokens for each row of the batch size, so that memory does not
/// depend on the length of the texts.
const TOKENS_PER_ROW: usize = 64;

/// A text, and perhaps a second one that goes with it.
pub(super) type Texts<'a> = (&'a str, Option<&'a str>);

/// Which of a transformer's standard inputs an input of the graph is.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum InputRole {
    Ids,
    Mask,
    Segments,
    Positions,
}

/// A tokenizer, with what is needed to turn its tokens into the graph's inputs.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Encoder {
    file: ShippedFile,
    /// What each of the graph's inputs takes.
    roles: Vec<InputRole>,
    padding: u32,
    /// The sequence length, if the graph fixes it.
    fixed: Option<usize>,
    /// The lowest and the highest value that `max_tokens` may have.
    bounds: (usize, usize),
    max_tokens: usize,
    #[serde(skip)]
    tokenizer: OnceLock<Arc<Tokenizer>>,
}

/// The graph's output for one text.
pub(super) struct TextOutput<'a> {
    pub(super) row: usize,
    pub(super) tokens: usize,
    /// The last dimension of `values`.
    pub(super) width: usize,
    pub(super) values: &'a [f32],
}

/// The concatenated tokens of all the texts of a batch.
#[derive(Default)]
struct Tokens {
    ids: Vec<u32>,
    segments: Vec<u32>,
    /// Each text's row, and its tokens.
    spans: Vec<(usize, Range<usize>)>,
}

fn parse(file: &ShippedFile) -> Result<Tokenizer> {
    Tokenizer::from_bytes(file.content()?).map_err(|error| anyhow!(error))
}

/// Tokenises and truncates a text or a pair. The tokenizer's own truncation keeps the overflow, and
/// pairs each piece of one text with each piece of the other, which takes gigabytes for two long
/// texts.
fn encode(tokenizer: &Tokenizer, texts: Texts<'_>, most: usize) -> tokenizers::Result<Encoding> {
    let bare = |text| tokenizer.encode_fast(text, false);
    let (first, second) = (bare(texts.0)?, texts.1.map(bare).transpose()?);
    let special_tokens =
        tokenizer.get_post_processor().map_or(0, |of| of.added_tokens(second.is_some()));
    let cut = TruncationParams { max_length: most - special_tokens, ..TruncationParams::default() };
    let (mut first, mut second) = truncate_encodings(first, second, &cut)?;
    first.take_overflowing();
    if let Some(second) = &mut second {
        second.take_overflowing();
        second.set_type_ids(vec![1; second.len()]);
    }
    tokenizer.post_process(first, second, true)
}

fn role(input: &ModelInput) -> Result<InputRole, String> {
    let is_rows_of_numbers =
        input.row().is_none_or(|row| row.len() == 1) && input.element != Element::String;
    match input.name.as_str() {
        "input_ids" if is_rows_of_numbers => Ok(InputRole::Ids),
        "attention_mask" if is_rows_of_numbers => Ok(InputRole::Mask),
        "token_type_ids" if is_rows_of_numbers => Ok(InputRole::Segments),
        "position_ids" if is_rows_of_numbers => Ok(InputRole::Positions),
        _ => Err(format!(
            "wants {input}, and a text gives only input_ids, attention_mask, token_type_ids and \
             position_ids; export it for feature extraction or text classification"
        )),
    }
}

impl Encoder {
    /// The last argument holds the configurations of the tokenizer and of sentence-transformers.
    /// The error is a phrase that follows "the model".
    pub(super) fn new(
        signature: &Signature,
        file: ShippedFile,
        config: &Json,
        [of_tokenizer, of_sentences]: &[Json; 2],
    ) -> crate::Result<Self> {
        let roles = signature
            .inputs
            .iter()
            .map(role)
            .collect::<Result<Vec<_>, _>>()
            .map_err(model_error)?;
        if !roles.contains(&InputRole::Ids) {
            return Err(model_error("has no input `input_ids`"));
        }
        let tokenizer = parse(&file).map_err(|error| {
            model_error("has a tokenizer.json that can't be read").because(error)
        })?;
        // A tokenizer without a limit states a huge one, which does not fit a `u64`.
        let number = |json: &Json| json.as_u64().map(|number| number as usize);
        let positions =
            number(&config["max_position_embeddings"]).or(number(&config["n_positions"]));
        let (own, fixed) = (number(&of_tokenizer["model_max_length"]), signature.inputs[0].width());
        let most = fixed.into_iter().chain(positions).min().unwrap_or(usize::MAX);
        let special_tokens =
            tokenizer.get_post_processor().map_or(0, |processor| processor.added_tokens(true));
        let configured =
            number(&of_sentences["max_seq_length"]).or(own).unwrap_or(DEFAULT_MAX_TOKENS);
        if configured.min(most) <= special_tokens {
            return Err(model_error(format!(
                "takes {} tokens, which leaves no room for text",
                configured.min(most)
            )));
        }
        let padding = number(&config["pad_token_id"]).map(|id| id as u32);
        let padding = padding.or(tokenizer.get_padding().map(|padding| padding.pad_id));
        Ok(Self {
            file,
            roles,
            padding: padding.unwrap_or(0),
            fixed,
            bounds: (special_tokens + 1, most),
            max_tokens: configured.min(most),
            tokenizer: OnceLock::new(),
        })
    }

    pub(super) fn set_max_tokens(&mut self, tokens: usize) -> crate::Result<()> {
        let (fewest, most) = self.bounds;
        if !(fewest..=most).contains(&tokens) {
            let bound = if tokens < fewest {
                format!("at least {fewest}")
            } else {
                format!("at most {most}")
            };
            return Err(Error::invalid(format!("this model takes {bound} tokens, not {tokens}")));
        }
        self.max_tokens = tokens;
        Ok(())
    }

    fn tokenizer(&self) -> Result<&Tokenizer> {
        if let Some(tokenizer) = self.tokenizer.get() {
            return Ok(tokenizer);
        }
        // Many files say to pad each text to a fixed length, which would waste most of the work.
        let mut tokenizer = parse(&self.file)?;
        tokenizer.with_padding(None).with_truncation(None).map_err(|error| anyhow!(error))?;
        Ok(self.tokenizer.get_or_init(|| Arc::new(tokenizer)))
    }

    fn tokenise<'a>(&self, texts: impl Iterator<Item = Option<Texts<'a>>>) -> Result<Tokens> {
        let (tokenizer, mut all) = (self.tokenizer()?, Tokens::default());
        for (row, texts) in texts.enumerate() {
            let Some(texts) = texts else { continue };
            let encoded = encode(tokenizer, texts, self.max_tokens);
            let encoded =
                encoded.map_err(|error| anyhow!(error).context("a text can't be tokenised"))?;
            // Some tokenizers add no special tokens, and a model can't run on an empty sequence.
            if !encoded.is_empty() {
                all.spans.push((row, all.ids.len()..all.ids.len() + encoded.len()));
                all.ids.extend_from_slice(encoded.get_ids());
                all.segments.extend_from_slice(encoded.get_type_ids());
            }
        }
        all.spans.sort_by_key(|(_, span)| span.len());
        Ok(all)
    }

    /// Calls `take` with the `output` of each text that has tokens, from the shortest text to the
    /// longest.
    pub(super) fn run<'a>(
        &self,
        network: &Network,
        (output, element): (&String, Element),
        texts: impl Iterator<Item = Option<Texts<'a>>>,
        mut take: impl FnMut(TextOutput<'_>) -> Result<()>,
    ) -> Result<()> {
        let (tokens, fixed_rows) = (self.tokenise(texts)?, network.signature.fixed_rows());
        let mut rest = &tokens.spans[..];
        while !rest.is_empty() {
            let batch;
            (batch, rest) = rest.split_at(self.batch_length(network, rest));
            let rows = fixed_rows.unwrap_or(batch.len());
            let inputs = network.signature.inputs.iter().zip(&self.roles).map(|(input, role)| {
                let column = [self.column(*role, &tokens, batch, rows)];
                let all: Vec<_> = (0..rows).collect();
                Ok((input.name.as_str(), InputColumns::new(input, &column)?.tensor(&all)?))
            });
            let (shape, values) = network.run(inputs, [output], |all| {
                outputs::flat(all.get(output).context("it gave no output")?, element)
            })?;
            let values = values.as_primitive_opt::<Float32Type>().context("it gave no floats")?;
            let is_valid = shape.len() > 1 && shape[0] == rows && !values.is_empty();
            ensure!(is_valid, "the output `{output}` has the shape {shape:?} for {rows} texts");
            for ((row, span), values) in
                batch.iter().zip(values.values().chunks(values.len() / rows))
            {
                take(TextOutput {
                    row: *row,
                    tokens: span.len(),
                    width: shape[shape.len() - 1],
                    values,
                })?;
            }
        }
        Ok(())
    }

    /// Returns how many of the `sorted` texts go into the next run. Padding adds at most an eighth
    /// to a row, and nothing if the model has no attention mask.
    fn batch_length(&self, network: &Network, sorted: &[(usize, Range<usize>)]) -> usize {
        let shortest = sorted[0].1.len();
        let longest = match self.fixed {
            Some(fixed) => fixed,
            None if self.roles.contains(&InputRole::Mask) => shortest + shortest / 8,
            None => shortest,
        };
        let size = network.options.batch_size;
        let most = (size.saturating_mul(TOKENS_PER_ROW) / longest).clamp(1, size);
        let most = network.signature.fixed_rows().unwrap_or(most);
        sorted.iter().take(most).take_while(|(_, span)| span.len() <= longest).count()
    }

    /// The padded arrays for one input. The texts repeat if the graph fixes more `rows`.
    fn column(
        &self,
        role: InputRole,
        all: &Tokens,
        batch: &[(usize, Range<usize>)],
        rows: usize,
    ) -> ArrayRef {
        let length = self.fixed.unwrap_or(batch[batch.len() - 1].1.len());
        let cell = |span: &Range<usize>, at: usize| match (role, at < span.len()) {
            (InputRole::Ids, true) => all.ids[span.start + at].into(),
            (InputRole::Ids, false) => self.padding.into(),
            (InputRole::Segments, true) => all.segments[span.start + at].into(),
            (InputRole::Mask, true) => 1,
            (InputRole::Positions, _) => at as i64,
            (InputRole::Segments | InputRole::Mask, false) => 0,
        };
        let cells =
            (0..rows * length).map(|i| cell(&batch[i / length % batch.len()].1, i % length));
        let field = Arc::new(Field::new_list_field(DataType::Int64, false));
        let offsets = OffsetBuffer::from_repeated_length(length, rows);
        Arc::new(ListArray::new(
            field,
            offsets,
            Arc::new(Int64Array::from_iter_values(cells)),
            None,
        ))
    }
}
