//! Finds the tokens that Java would lower to a term, without lowering them.

use std::collections::{BTreeMap, BTreeSet};

use super::pieces::Pieces;
use super::{Terms, class, escape};
use crate::Result;
use crate::bridge::{Jvm, ToJvm};
use crate::onnx::Element;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::Tensor;

/// The terms that one group of expressions tells apart. RE2 limits an expression's size.
const GROUP: usize = 1023;
/// The one letter whose lower case depends on its place in a word.
const SIGMA: char = 'Σ';

/// What the JVM's `toLowerCase` does, which depends on its version of Unicode and its locale.
pub(super) struct Casing {
    jvm: Jvm,
    /// The characters that change.
    pub(super) lower: BTreeMap<char, String>,
    capitals: BTreeMap<String, Vec<char>>,
}

fn lower_case(jvm: &Jvm, text: &str) -> Result<String> {
    jvm.eval(&text.into_term().call("toLowerCase", ()))
}

impl Casing {
    pub(super) fn read(jvm: &Jvm) -> Result<Self> {
        let changing: Vec<_> = ('\0'..=char::MAX).filter(|c| c.to_lowercase().ne([*c])).collect();
        let lowered = lower_case(jvm, &String::from_iter(changing.iter().flat_map(|c| [*c, ' '])))?;
        let mut casing =
            Self { jvm: jvm.clone(), lower: BTreeMap::new(), capitals: BTreeMap::new() };
        for (capital, lower) in changing.into_iter().zip(lowered.split(' ')) {
            if lower.chars().ne([capital]) {
                casing.lower.insert(capital, lower.to_owned());
                casing.capitals.entry(lower.to_owned()).or_default().push(capital);
            }
        }
        Ok(casing)
    }

    /// An expression for every spelling of `term`. The capitals in it are added to `used`.
    fn spellings(&self, term: &str, used: &mut BTreeSet<char>) -> Result<String> {
        let mut pattern = String::new();
        let mut chars = term.char_indices().peekable();
        while let Some((start, c)) = chars.next() {
            let end = start + c.len_utf8();
            let mut capitals = self.capitals.get(&term[start..end]).cloned().unwrap_or_default();
            if matches!(c, 'σ' | 'ς') {
                let spelt = format!("{}{SIGMA}{}", &term[..start], &term[end..]);
                capitals =
                    Vec::from_iter((lower_case(&self.jvm, &spelt)? == term).then_some(SIGMA));
            }
            used.extend(&capitals);
            let one = if capitals.is_empty() {
                escape(c)
            } else {
                class(capitals.into_iter().chain([c]))
            };
            // `İ` lowers to a letter and a mark.
            let mark = chars.peek().map(|(_, mark)| *mark);
            match mark.and_then(|m| Some((m, self.capitals.get(&term[start..end + m.len_utf8()])?)))
            {
                None => pattern += &one,
                Some((mark, capitals)) => {
                    chars.next();
                    used.extend(capitals);
                    pattern += &format!("(?:{one}{}|{})", escape(mark), class(capitals.clone()));
                }
            }
        }
        Ok(pattern)
    }

    /// The rows of the pieces that have a capital, and the positions of their terms or -1.
    ///
    /// An expression says only yes or no. So the terms are numbered, and the expression for each
    /// binary digit matches those whose number has it: ten matches tell a thousand terms apart.
    pub(super) fn find_capitalised(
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
            for digit in (0..=group.len().ilog2()).map(|place| 1_i64 << place) {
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
