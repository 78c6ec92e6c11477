//! Exports the stages that tokenise text, remove stop words and count terms.
//!
//! Standard ONNX can split only at fixed text, and its only operator that changes case needs a
//! locale that the machine may lack. So the tokens are never built as Spark builds them. A
//! tokeniser only records a [`TokenPipeline`], which `CountVectorizer` then uses to find its own
//! terms.

use std::rc::Rc;

use super::params::{column_pairs, export_error};
use super::tokens::{Casing, Pieces, Separators, TokenPipeline};
use super::{ColumnKind, Exporter, GraphColumn};
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::Element;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::{Attribute, Tensor};

/// Java's `\s`.
const WHITESPACE: [&str; 6] = [" ", "\t", "\n", "\x0b", "\x0c", "\r"];

impl Exporter {
    pub(super) fn text(&mut self, name: &str) -> Result<GraphColumn> {
        self.column_of(name, "strings", |kind| kind == ColumnKind::Text)
    }

    pub(super) fn tokens(&mut self, name: &str) -> Result<GraphColumn> {
        self.column_of(name, "arrays of strings", |kind| kind == ColumnKind::Tokens)
    }

    fn add_tokens(&mut self, stage: &JvmObject, token_pipeline: TokenPipeline) -> Result<()> {
        let text = self.text(&stage.call::<String>("getInputCol", ())?)?.never_null();
        self.add(
            stage.call("getOutputCol", ())?,
            GraphColumn { kind: ColumnKind::Tokens, token_pipeline, ..text },
        );
        Ok(())
    }

    pub(super) fn tokenizer(&mut self, stage: &JvmObject) -> Result<()> {
        let separators = Separators::Each(WHITESPACE.map(String::from).into());
        let casing = Casing::read(stage.jvm())?;
        let (separators, casing) = (Some(Rc::new(separators)), Some(Rc::new(casing)));
        self.add_tokens(stage, TokenPipeline { separators, casing, ..TokenPipeline::default() })
    }

    pub(super) fn regex_tokenizer(&mut self, stage: &JvmObject) -> Result<()> {
        let lowers: bool = stage.call("getToLowercase", ())?;
        let casing = lowers.then(|| Casing::read(stage.jvm())).transpose()?;
        let min_length = stage.call::<i32>("getMinTokenLength", ())? as usize;
        let separators = Separators::read(stage, casing.as_ref(), min_length == 0)?;
        let (separators, casing) = (Some(Rc::new(separators)), casing.map(Rc::new));
        self.add_tokens(
            stage,
            TokenPipeline { separators, casing, min_length, removers: Vec::new() },
        )
    }

    pub(super) fn stop_words_remover(&mut self, stage: &JvmObject) -> Result<()> {
        for (input, output) in column_pairs(stage)? {
            let mut tokens = self.tokens(&input)?.never_null();
            tokens.token_pipeline.removers.push(stage.clone());
            self.add(output, tokens);
        }
        Ok(())
    }

    pub(super) fn count_vectorizer(&mut self, stage: &JvmObject) -> Result<()> {
        let least: f64 = stage.call("getMinTF", ())?;
        if 0.0 < least && least < 1.0 {
            return Err(export_error("its `minTF` is a share of a row's tokens; give a count"));
        }
        let tokens = self.tokens(&stage.call::<String>("getInputCol", ())?)?.never_null();
        let vocabulary: Vec<String> = stage.call("vocabulary", ())?;
        let (size, token_pipeline) = (vocabulary.len(), &tokens.token_pipeline);
        let terms = token_pipeline.possible_terms(stage.jvm(), &vocabulary)?;
        if terms.is_empty() {
            return Err(export_error("its vocabulary has no term that can occur; lower `minDF`"));
        }

        let graph = &mut self.graph;
        let pieces = match &token_pipeline.separators {
            None => Pieces::of_lists(graph, &tokens.name, &self.filler),
            Some(separators) => Pieces::split(graph, &tokens.name, separators, &terms),
        };
        let found = graph.encode(&pieces.texts, terms.iter().map(|(term, i)| (*term, *i)), -1);
        let mut hits = vec![(pieces.rows.clone(), found)];
        if let Some(casing) = &token_pipeline.casing {
            hits.extend(casing.find_capitalised(graph, &pieces, &terms)?);
        }
        let mut counts = count(graph, &tokens.name, hits, size);
        if least > 1.0 {
            let enough = graph.apply("GreaterOrEqual", &counts, Tensor::double(least));
            let enough = graph.cast(&enough, Element::Double);
            counts = graph.op("Mul", &[&counts, &enough]);
        }
        if stage.call("getBinary", ())? {
            counts = graph.op("Sign", &[&counts]);
        }
        if token_pipeline.separators.is_none() {
            self.words.extend(vocabulary);
        }
        self.add(
            stage.call("getOutputCol", ())?,
            tokens.derived(counts, ColumnKind::Vector(Some(size))),
        );
        Ok(())
    }
}

/// Builds the term counts, with the shape `[rows, size]` and as many rows as `source`. Each of
/// `hits` holds the rows of some tokens, and their vocabulary indices or -1.
fn count(graph: &mut Graph, source: &str, hits: Vec<(String, String)>, size: usize) -> String {
    let (rows, positions): (Vec<_>, Vec<_>) = hits.into_iter().unzip();
    let [rows, positions] = [rows, positions].map(|parts| graph.along(0, "Concat", &parts));
    let is_term = graph.apply("Greater", &positions, Tensor::long(-1));
    let starts = graph.apply("Mul", &rows, Tensor::long(size as i64));
    let cells = graph.op("Add", &[&starts, &positions]);
    let cells = graph.op("Compress", &[&cells, &is_term]);

    let height = graph.op_with("Shape", &[source], vec![Attribute::int("end", 1)]);
    let area = graph.apply("Mul", &height, Tensor::long(size as i64));
    let (zeros, hit_count) = (graph.fill(&area, Tensor::row([0.0])), graph.op("Shape", &[&cells]));
    let ones = graph.fill(&hit_count, Tensor::row([1.0]));
    let adding = vec![Attribute::text("reduction", "add")];
    let counts = graph.op_with("ScatterElements", &[&zeros, &cells, &ones], adding);
    graph.apply("Reshape", &counts, Tensor::indices([-1, size as i64]))
}
