//! Splits the texts of a batch into tokens, using ONNX's `StringSplit`, which takes one fixed
//! separator at a time.

use std::collections::BTreeMap;

use super::regex::class;
use super::separators::{Letter, Separators};
use crate::onnx::Element;
use crate::onnx::model::graph::Graph;
use crate::onnx::model::proto::{Attribute, Tensor};

/// The most common separators are applied first, so that few pieces are left for the others.
const COMMONEST: &str = " .,!?-'\"";
/// After every so many separators, the pieces that need no more splitting are set aside.
const ROUND: usize = 8;

/// Terms, and their positions in a vocabulary.
pub(crate) type Terms<'a> = BTreeMap<&'a str, i64>;

/// Fragments of text in the graph, as two one-dimensional tensors: the strings of all rows, and the
/// row that each belongs to.
#[derive(Clone)]
pub(crate) struct Pieces {
    pub(crate) texts: String,
    pub(crate) rows: String,
}

impl Pieces {
    /// Flattens a `[rows, any]` tensor of tokens, and drops its padding.
    pub(crate) fn of_lists(graph: &mut Graph, table: &str, padding: &str) -> Self {
        let rows = graph.positions(table, 0);
        Self::without(graph, table, &rows, padding)
    }

    /// Splits a `[rows]` tensor of texts. The tokens that are in `terms` are the same as Spark's,
    /// though in another order.
    pub(crate) fn split(graph: &mut Graph, texts: &str, at: &Separators, terms: &Terms) -> Self {
        let whole = Self { texts: texts.to_owned(), rows: graph.positions(texts, 0) };
        let parts = match at {
            Separators::Each(all) if terms.contains_key("") => {
                return whole.split_as_java(graph, all);
            }
            Separators::Each(all) | Separators::Any(all) => {
                let (done, rest) = whole.split_at_all(graph, all.clone(), None);
                done.into_iter().chain([rest]).collect()
            }
            Separators::AllBut(letters) => {
                let ascii = ('\0'..='\x7f').filter(|c| !letters.contains_key(c)).map(String::from);
                let plain = letters.iter().filter(|(_, letter)| **letter == Letter::Plain);
                let other = format!("[^{}", &class(plain.map(|(c, _)| *c))[1..]);
                let (mut done, rest) = whole.split_at_all(graph, ascii.collect(), Some(&other));
                let (mixed, plain) = rest.partition(graph, &other);
                let longest = terms.keys().map(|term| term.chars().count()).max().unwrap_or(0);
                done.extend([plain, mixed.keep_letters(graph, letters, longest + 1)]);
                done
            }
        };
        let (texts, rows): (Vec<_>, Vec<_>) = parts.into_iter().map(|p| (p.texts, p.rows)).unzip();
        Self { texts: graph.along(0, "Concat", &texts), rows: graph.along(0, "Concat", &rows) }
    }

    /// The entries of `table` for which `mask` holds. `rows` goes with the table's rows.
    fn select(graph: &mut Graph, table: &str, rows: &str, mask: &str) -> Self {
        let (positions, mask) = (graph.op("NonZero", &[mask]), graph.flatten(mask));
        let sources = graph.apply("Gather", &positions, Tensor::long(0));
        Self {
            texts: graph.op("Compress", &[table, &mask]),
            rows: graph.op("Gather", &[rows, &sources]),
        }
    }

    fn without(graph: &mut Graph, table: &str, rows: &str, unwanted: &str) -> Self {
        let is_unwanted = graph.op("Equal", &[table, unwanted]);
        let mask = graph.op("Not", &[&is_unwanted]);
        Self::select(graph, table, rows, &mask)
    }

    fn without_empty(graph: &mut Graph, table: &str, rows: &str) -> Self {
        let empty = graph.constant(Tensor::text(""));
        Self::without(graph, table, rows, &empty)
    }

    fn filter(&self, graph: &mut Graph, mask: &str) -> Self {
        let [texts, rows] = [&self.texts, &self.rows].map(|all| graph.op("Compress", &[all, mask]));
        Self { texts, rows }
    }

    pub(crate) fn matches(&self, graph: &mut Graph, pattern: &str) -> String {
        graph.op_with("RegexFullMatch", &[&self.texts], vec![Attribute::text("pattern", pattern)])
    }

    /// Returns the pieces in which `pattern` occurs, and the others.
    pub(crate) fn partition(&self, graph: &mut Graph, pattern: &str) -> (Self, Self) {
        let has = self.matches(graph, &format!("(?s).*(?:{pattern}).*"));
        let lacks = graph.op("Not", &[&has]);
        (self.filter(graph, &has), self.filter(graph, &lacks))
    }

    /// Splits at each separator in turn. Returns the pieces that were set aside early, and the
    /// rest, which include any in which `unfinished` occurs.
    fn split_at_all(
        mut self,
        graph: &mut Graph,
        mut separators: Vec<String>,
        unfinished: Option<&str>,
    ) -> (Vec<Self>, Self) {
        separators.sort_by_key(|separator| COMMONEST.find(separator).unwrap_or(usize::MAX));
        let mut done = Vec::new();
        for (position, separator) in separators.iter().enumerate() {
            if position % ROUND == 1 {
                let later = || class(separators[position..].iter().flat_map(|s| s.chars()));
                let finished;
                (self, finished) =
                    self.partition(graph, &unfinished.map_or_else(later, String::from));
                done.push(finished);
            }
            let [table, _] = string_split(graph, &self.texts, separator);
            self = Self::without_empty(graph, &table, &self.rows);
        }
        (done, self)
    }

    /// Splits as Java's `split` does, which keeps empty tokens except at the end of a text. An
    /// empty text is one empty token.
    fn split_as_java(&self, graph: &mut Graph, separators: &[String]) -> Self {
        let mut pieces = self.clone();
        for separator in separators {
            // ONNX gives an empty string no parts, so each gets one more than it should have.
            let longer = graph.apply("StringConcat", &pieces.texts, Tensor::text(separator));
            let [table, counts] = string_split(graph, &longer, separator);
            let (counts, positions) =
                (graph.apply("Sub", &counts, Tensor::long(1)), graph.positions(&table, 1));
            let counts = graph.column(&counts);
            let is_part = graph.op("Less", &[&positions, &counts]);
            pieces = Self::select(graph, &table, &pieces.rows, &is_part);
        }
        let [text_is_empty, is_empty] =
            [&self.texts, &pieces.texts].map(|all| graph.apply("Equal", all, Tensor::text("")));
        let (positions, nowhere) =
            (graph.positions(&pieces.texts, 0), graph.constant(Tensor::long(-1)));
        let filled_positions = graph.op("Where", &[&is_empty, &nowhere, &positions]);
        let shape = graph.op("Shape", &[&self.texts]);
        let none = graph.fill(&shape, Tensor::indices([-1]));
        let highest = vec![Attribute::text("reduction", "max")];
        let ends =
            graph.op_with("ScatterElements", &[&none, &pieces.rows, &filled_positions], highest);
        let [end, is_alone] =
            [ends, text_is_empty].map(|all| graph.op("Gather", &[&all, &pieces.rows]));
        let is_inside = graph.op("LessOrEqual", &[&positions, &end]);
        let is_kept = graph.op("Or", &[&is_inside, &is_alone]);
        pieces.filter(graph, &is_kept)
    }

    /// Returns the maximal runs of `letters`, each truncated to `length`.
    ///
    /// There are too many other characters to split at each one. So this splits at each letter
    /// instead, which isolates the letters in order, and then joins adjacent ones again.
    fn keep_letters(
        &self,
        graph: &mut Graph,
        letters: &BTreeMap<char, Letter>,
        length: usize,
    ) -> Self {
        let end = ('\0'..).find(|c| !letters.contains_key(c)).unwrap_or_default().to_string();
        let texts = graph.apply("StringConcat", &self.texts, Tensor::text(&end));
        let mut pieces = Self { texts, rows: self.rows.clone() };
        let keys: Vec<_> = letters.keys().map(char::to_string).collect();
        for letter in &keys {
            pieces = pieces.isolate(graph, letter);
        }

        let spelling = |(c, letter): (&char, &Letter)| match letter {
            Letter::Plain => c.to_string(),
            Letter::Last(lower) => lower.to_string(),
        };
        let spellings: Vec<_> = letters.iter().map(spelling).chain([String::new()]).collect();
        let other = keys.len() as i64;
        let codes = graph.encode(&pieces.texts, keys.iter().map(String::as_str).zip(0..), other);
        let ending = letters.values().map(|letter| i64::from(*letter != Letter::Plain)).chain([1]);
        let is_end = graph.look_up(Tensor::indices(ending), &codes);
        let is_end = graph.cast(&is_end, Element::Bool);
        let positions = graph.positions(&codes, 0);
        let [ends, rows] =
            [&positions, &pieces.rows].map(|all| graph.op("Compress", &[all, &is_end]));

        // A run starts after the end of the one before it.
        let (after, first) =
            (graph.apply("Add", &ends, Tensor::long(1)), graph.constant(Tensor::indices([0])));
        let (starts, runs) =
            (graph.along(0, "Concat", &[&first, &after]), graph.positions(&ends, 0));
        let starts = graph.op("Gather", &[&starts, &runs]);
        // Beyond its end, a run reads the batch's last piece, which is no letter.
        let spelt = graph.look_up(Tensor::texts(&[spellings.len()], &spellings), &codes);
        let (mut texts, last) =
            (graph.constant(Tensor::text("")), graph.constant(Tensor::long(-1)));
        for offset in 0..length as i64 {
            let position = graph.apply("Add", &starts, Tensor::long(offset));
            let is_beyond = graph.op("Greater", &[&position, &ends]);
            let position = graph.op("Where", &[&is_beyond, &last, &position]);
            let letter = graph.op("Gather", &[&spelt, &position]);
            texts = graph.op("StringConcat", &[&texts, &letter]);
        }
        let runs = Self { texts, rows };
        runs.partition(graph, ".").0
    }

    /// Makes each occurrence of `letter` a piece of its own, and keeps the order.
    fn isolate(&self, graph: &mut Graph, letter: &str) -> Self {
        let [parts, counts] = string_split(graph, &self.texts, letter);
        let (counts, positions) =
            (graph.apply("Sub", &counts, Tensor::long(1)), graph.positions(&parts, 1));
        let counts = graph.column(&counts);
        let is_followed = graph.op("Less", &[&positions, &counts]);
        let is_followed = graph.cast(&is_followed, Element::Int64);
        let between = graph.look_up(Tensor::texts(&[2], &["", letter]), &is_followed);
        let pairs =
            [parts, between].map(|all| graph.apply("Unsqueeze", &all, Tensor::indices([2])));
        let table = graph.along(2, "Concat", &pairs);
        Self::without_empty(graph, &table, &self.rows)
    }
}

/// The parts of each text, padded with empty strings, and their number.
fn string_split(graph: &mut Graph, texts: &str, separator: &str) -> [String; 2] {
    let outputs = ["/parts", "/part_counts"].map(|name| graph.name(name));
    let delimiter = vec![Attribute::text("delimiter", separator)];
    graph.node("StringSplit", &[texts], outputs.to_vec(), delimiter);
    outputs
}
