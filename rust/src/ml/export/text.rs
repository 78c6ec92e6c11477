//! The stages that ready, split and count text.

use super::{DOUBLE, Exporter, Kind, Value, refusal};
use crate::Result;
use crate::bridge::JvmObject;
use crate::ml::prepare::{self, Item, Step};
use crate::onnx::Element;
use crate::onnx::proto::{Attribute, Tensor};

/// The one string that a Java regular expression matches, if it is that simple.
fn literal(pattern: &str) -> Option<String> {
    let mut text = String::new();
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        text.push(match c {
            '\\' => chars.next().filter(|escaped| !escaped.is_ascii_alphanumeric())?,
            _ if ".[]{}()*+?^$|".contains(c) => return None,
            _ => c,
        });
    }
    Some(text).filter(|text| !text.is_empty())
}

impl Exporter {
    pub(super) fn sql_transformer(&mut self, stage: &JvmObject) -> Result<()> {
        let items =
            prepare::parse(&stage.call::<String>("getStatement", ())?).ok_or_else(|| {
                refusal("ONNX can't run its SQL; apply it to the DataFrame before the pipeline")
            })?;
        for Item { step, input, output } in items {
            let value = match step {
                Step::Keep => self.column(&input)?,
                Step::ToDouble => Value { kind: DOUBLE, ..self.number(&input)? },
                Step::OrEmptyArray => Value { nulls_from: None, ..self.tokens(&input)? },
                Step::NullIfEmpty | Step::OrEmptyText => {
                    let text = self.text(&input)?;
                    let (empty, null) =
                        (self.graph.constant(Tensor::texts(&[], &[""])), &self.filler);
                    let (from, to, nulls_from) = match step {
                        Step::NullIfEmpty => (&empty, null, text.nulls_from.clone()),
                        _ => (null, &empty, None),
                    };
                    let found = self.graph.op("Equal", &[&text.name, from]);
                    let name = self.graph.op("Where", &[&found, to, &text.name]);
                    Value { name, nulls_from, ..text }
                }
            };
            self.add(output, value);
        }
        Ok(())
    }

    fn text(&mut self, name: &str) -> Result<Value> {
        self.column_of(name, "strings", |kind| kind == Kind::Text)
    }

    fn tokens(&mut self, name: &str) -> Result<Value> {
        self.column_of(name, "arrays of strings", |kind| kind == Kind::Tokens)
    }

    pub(super) fn regex_tokenizer(&mut self, stage: &JvmObject) -> Result<()> {
        if stage.call("getToLowercase", ())? {
            return Err(refusal(
                "ONNX does not change case as Java does; lower the column before the pipeline, \
                 and use `set_to_lowercase(false)`",
            ));
        }
        let pattern: String = stage.call("getPattern", ())?;
        let splits = stage.call("getGaps", ())? && stage.call::<i32>("getMinTokenLength", ())? == 1;
        let delimiter = literal(&pattern).filter(|_| splits).ok_or_else(|| {
            refusal(format!(
                "ONNX splits only at fixed text, such as \",\", with the default `gaps` and \
                 `minTokenLength`, and the pattern is {pattern:?}"
            ))
        })?;
        let text = self.text(&stage.call::<String>("getInputCol", ())?)?.never_null();
        // Empty tokens, which Spark drops, are also what the operator pads with. Spark can't have
        // put one in a vocabulary.
        let outputs = vec![self.graph.name("/tokens"), self.graph.name("/token_counts")];
        let tokens = text.then(outputs[0].clone(), Kind::Tokens);
        let delimiter = vec![Attribute::text("delimiter", &delimiter)];
        self.graph.node("StringSplit", &[&text.name], outputs, delimiter);
        self.add(stage.call("getOutputCol", ())?, tokens);
        Ok(())
    }

    pub(super) fn count_vectorizer(&mut self, stage: &JvmObject) -> Result<()> {
        if ![0.0, 1.0].contains(&stage.call::<f64>("getMinTF", ())?) {
            return Err(refusal("it drops terms that are rare in a row; leave `minTF` at 1"));
        }
        let tokens = self.tokens(&stage.call::<String>("getInputCol", ())?)?.never_null();
        let vocabulary: Vec<String> = stage.call("vocabulary", ())?;
        if vocabulary.is_empty() {
            return Err(refusal("its vocabulary is empty; lower `minDF`"));
        }
        let size = vocabulary.len();
        let single_terms = vec![
            Attribute::text("mode", "TF"),
            Attribute::int("min_gram_length", 1),
            Attribute::int("max_gram_length", 1),
            Attribute::int("max_skip_count", 0),
            Attribute::ints("ngram_counts", [0]),
            Attribute::ints("ngram_indexes", 0..size as i64),
            Attribute::texts("pool_strings", &vocabulary),
        ];
        self.words.extend(vocabulary);
        let mut counts = self.graph.op_with("TfIdfVectorizer", &[&tokens.name], single_terms);
        if stage.call("getBinary", ())? {
            counts = self.graph.op("Sign", &[&counts]);
        }
        let counts = self.graph.cast(&counts, Element::Double);
        self.add(stage.call("getOutputCol", ())?, tokens.then(counts, Kind::Vector(Some(size))));
        Ok(())
    }
}
