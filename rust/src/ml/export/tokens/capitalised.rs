//! Finds the tokens that Java would lowercase to a term of the vocabulary, without lowercasing
//! them.

use std::collections::BTreeSet;

use super::case::Casing;
use super::pieces::{Pieces, Terms};
use super::regex::class;
use crate::Result;
use crate::onnx::Element;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::Tensor;

/// How many terms one group of regular expressions distinguishes. RE2 limits the size of an
/// expression.
const GROUP: usize = 1023;

impl Casing {
    /// For the tokens that contain a capital, returns their rows, and the vocabulary index of each
    /// or -1.
    ///
    /// A regular expression only says yes or no. So the terms are numbered, and the expression for
    /// each binary digit matches the terms whose number has that digit set. Ten matches then
    /// distinguish a thousand terms.
    pub(crate) fn find_capitalised(
        &self,
        graph: &mut Graph,
        pieces: &Pieces,
        terms: &Terms,
    ) -> Result<Option<(String, String)>> {
        let (mut cased, mut capitals) = (Vec::new(), BTreeSet::new());
        for (term, position) in terms {
            let mut used = BTreeSet::new();
            let pattern = self.spellings(term, &mut used)?;
            cased.extend((!used.is_empty()).then_some((pattern, *position)));
            capitals.append(&mut used);
        }
        if cased.is_empty() {
            return Ok(None);
        }
        let (pieces, _) = pieces.partition(graph, &class(capitals));
        let mut found = Vec::new();
        for group in cased.chunks(GROUP) {
            let mut number = graph.constant(Tensor::long(0));
            for digit in (0..=group.len().ilog2()).map(|position| 1_i64 << position) {
                let having = group.iter().zip(1_i64..).filter(|(_, number)| number & digit != 0);
                let patterns: Vec<_> = having.map(|((pattern, _), _)| pattern.as_str()).collect();
                let matches = pieces.matches(graph, &patterns.join("|"));
                let matches = graph.cast(&matches, Element::Int64);
                let worth = graph.apply("Mul", &matches, Tensor::long(digit));
                number = graph.op("Add", &[&number, &worth]);
            }
            let positions = [-1].into_iter().chain(group.iter().map(|(_, position)| *position));
            found.push(graph.look_up(Tensor::indices(positions), &number));
        }
        let found: Vec<_> = found.iter().map(String::as_str).collect();
        Ok(Some((pieces.rows, graph.op("Max", &found))))
    }
}
