//! The stages that split and count text.
//!
//! Standard ONNX can split only at fixed text, and its one operator that changes case needs a
//! locale that the machine may lack. So tokens are never built as Spark builds them. A tokeniser
//! leaves a [`Recipe`], and the stage that counts finds its own terms by it.

use std::rc::Rc;

use super::params::{column_pairs, refusal};
use super::tokens::{Casing, Pieces, Recipe, Separators};
use super::{Exporter, Kind, Value};
use crate::Result;
use crate::bridge::JvmObject;
use crate::onnx::Element;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::{Attribute, Tensor};

/// Java's `\s`.
const WHITESPACE: [&str; 6] = [" ", "\t", "\n", "\x0b", "\x0c", "\r"];

impl Exporter {
    pub(super) fn text(&mut self, name: &str) -> Result<Value> {
        self.column_of(name, "strings", |kind| kind == Kind::Text)
    }

    pub(super) fn tokens(&mut self, name: &str) -> Result<Value> {
        self.column_of(name, "arrays of strings", |kind| kind == Kind::Tokens)
    }

    fn add_tokens(&mut self, stage: &JvmObject, recipe: Recipe) -> Result<()> {
        let text = self.text(&stage.call::<String>("getInputCol", ())?)?.never_null();
        self.add(stage.call("getOutputCol", ())?, Value { kind: Kind::Tokens, recipe, ..text });
        Ok(())
    }

    pub(super) fn tokenizer(&mut self, stage: &JvmObject) -> Result<()> {
        let separators = Separators::Each(WHITESPACE.map(String::from).into());
        let casing = Casing::read(stage.jvm())?;
        let (separators, casing) = (Some(Rc::new(separators)), Some(Rc::new(casing)));
        self.add_tokens(stage, Recipe { separators, casing, ..Recipe::default() })
    }

    pub(super) fn regex_tokenizer(&mut self, stage: &JvmObject) -> Result<()> {
        let lowers: bool = stage.call("getToLowercase", ())?;
        let casing = lowers.then(|| Casing::read(stage.jvm())).transpose()?;
        let min_length = stage.call::<i32>("getMinTokenLength", ())? as usize;
        let separators = Separators::read(stage, casing.as_ref(), min_length == 0)?;
        let (separators, casing) = (Some(Rc::new(separators)), casing.map(Rc::new));
        self.add_tokens(stage, Recipe { separators, casing, min_length, removers: Vec::new() })
    }

    pub(super) fn stop_words_remover(&mut self, stage: &JvmObject) -> Result<()> {
        for (input, output) in column_pairs(stage)? {
            let mut tokens = self.tokens(&input)?.never_null();
            tokens.recipe.removers.push(stage.clone());
            self.add(output, tokens);
        }
        Ok(())
    }

    pub(super) fn count_vectorizer(&mut self, stage: &JvmObject) -> Result<()> {
        let least: f64 = stage.call("getMinTF", ())?;
        if 0.0 < least && least < 1.0 {
            return Err(refusal("its `minTF` is a share of a row's tokens; give a count"));
        }
        let tokens = self.tokens(&stage.call::<String>("getInputCol", ())?)?.never_null();
        let vocabulary: Vec<String> = stage.call("vocabulary", ())?;
        let (size, recipe) = (vocabulary.len(), &tokens.recipe);
        let terms = recipe.possible_terms(stage.jvm(), &vocabulary)?;
        if terms.is_empty() {
            return Err(refusal("its vocabulary has no term that can occur; lower `minDF`"));
        }

        let graph = &mut self.graph;
        let pieces = match &recipe.separators {
            None => Pieces::of_lists(graph, &tokens.name, &self.filler),
            Some(separators) => Pieces::split(graph, &tokens.name, separators, &terms),
        };
        let found = graph.encode(&pieces.texts, terms.iter().map(|(term, i)| (*term, *i)), -1);
        let mut hits = vec![(pieces.rows.clone(), found)];
        if let Some(casing) = &recipe.casing {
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
        if recipe.separators.is_none() {
            self.words.extend(vocabulary);
        }
        self.add(stage.call("getOutputCol", ())?, tokens.then(counts, Kind::Vector(Some(size))));
        Ok(())
    }
}

/// `[rows, size]`, with as many rows as `source`. Each of `hits` is the rows of some tokens, and
/// their terms' positions or -1.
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
