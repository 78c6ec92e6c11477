//! Detects the separator and the quoting, by finding those under which most rows have the same
//! number of fields.

use std::collections::BTreeMap;

use crate::sniff::fields::class::FieldClass;
use crate::sniff::fields::number::Number;
use crate::sniff::options::{OptionalChar, Settings};
use crate::sniff::records::charset::Charset;
use crate::sniff::records::lines::Position;
use crate::sniff::records::record::{FileHead, Record, RecordError, Syntax};
use crate::sniff::report::DecimalMark;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many records each candidate is tried on.
const RECORDS: usize = 200;

/// The result of parsing the start of a file with one candidate syntax.
struct SyntaxTrial {
    syntax: Syntax,
    /// Each record's number of fields, or 0 if its quotes are wrong.
    widths: Vec<usize>,
    /// The most common of those. `fitting` is how many records have it.
    width: usize,
    fitting: usize,
    /// How many records have a correctly quoted field.
    quoted: usize,
    /// The percentage of the last record's fields that are numbers, dates or booleans.
    typed: usize,
}

impl SyntaxTrial {
    fn mismatches(&self) -> usize {
        self.widths.len() - self.fitting
    }

    fn faults(&self) -> usize {
        self.widths.iter().filter(|&&width| width == 0).count()
    }

    /// Whether the separator makes a table of the file, and does not just occur in it.
    fn is_table(&self) -> bool {
        let titles = self.widths.iter().take_while(|&&width| width != self.width).count();
        let is_most = self.fitting * 2 > self.widths.len();
        let is_below_titles = self.mismatches() == titles && self.fitting > 1 && self.width > 2;
        self.width > 1 && (is_most || is_below_titles)
    }
}

/// Tries candidate syntaxes on the sample of one file.
pub(crate) struct SyntaxSearch<'a> {
    pub(crate) head: FileHead<'a>,
    pub(crate) charset: Charset,
    pub(crate) from: Position,
    pub(crate) options: &'a Settings,
}

impl SyntaxSearch<'_> {
    /// Returns the best syntax, and another separator if that one fits as many rows.
    pub(crate) fn run(&self, declared: Option<u8>) -> (Syntax, Option<u8>) {
        if let Some(separator) = self.options.separator.map(|c| c as u8).or(declared) {
            return (self.resolve(separator), None);
        }
        if self.is_column_of_decimal_commas() {
            return (self.resolve(b';'), Some(b','));
        }
        let trials = SEPARATORS.map(|separator| self.quoting(separator, RECORDS));
        let mut tables = Vec::from_iter(trials.iter().filter(|trial| trial.is_table()));
        tables.sort_by_key(|t| std::cmp::Reverse((t.fitting, t.typed, t.width)));
        let runner_up = tables.get(1).filter(|second| second.fitting == tables[0].fitting);
        // If no separator makes a table, prefer one that splits the header. Failing that, the file
        // is a single column, so take a separator that it lacks.
        let first_width = |trial: &&SyntaxTrial| trial.widths.first().copied().unwrap_or(0);
        let ragged = trials.iter().rev().max_by_key(first_width).filter(|t| first_width(t) > 1);
        let single = trials.iter().find(|trial| trial.widths.iter().all(|&width| width <= 1));
        let best = tables.first().copied().or(ragged).or(single).unwrap_or(&trials[0]);
        (self.resolve(best.syntax.separator), runner_up.map(|trial| trial.syntax.separator))
    }

    /// Whether the file is a single name above numbers such as `1,5`, which a comma separator would
    /// split.
    fn is_column_of_decimal_commas(&self) -> bool {
        let syntax = Syntax { separator: b'\n', quote: None, escape: None, comment: None };
        let lines = self.head.records(self.charset, syntax, self.from).take(RECORDS);
        let mut lines = lines.map(|(line, _)| line);
        let is_name = |line: Record| !line.raw.bytes().any(|byte| SEPARATORS.contains(&byte));
        let mut has_comma = false;
        lines.next().is_some_and(is_name)
            && lines.all(|line| {
                has_comma |= line.raw.contains(',');
                Number::parse(line.field(0), DecimalMark::Comma).is_some()
            })
            && has_comma
    }

    /// Chooses the quoting for a separator. The first quote inside a value may come late, so the
    /// whole sample is used where there is doubt.
    fn resolve(&self, separator: u8) -> Syntax {
        let is_in_doubt = separator != b',' || memchr::memchr(b'\\', self.head.bytes).is_some();
        self.quoting(separator, if is_in_doubt { usize::MAX } else { RECORDS }).syntax
    }

    /// Tries the ways of quoting. RFC 4180's is kept unless another parses the file better.
    fn quoting(&self, separator: u8, records: usize) -> SyntaxTrial {
        let given = |option: Option<OptionalChar>| option.map(|set| set.character.map(|c| c as u8));
        let (quote, escape) = (given(self.options.quote), given(self.options.escape));
        let attempt = |own_quote, own_escape| {
            let (quote, escape) = (quote.unwrap_or(own_quote), escape.unwrap_or(own_escape));
            let comment = self.options.comment.map(|c| c as u8);
            self.trial(Syntax { separator, quote, escape, comment }, records)
        };
        let mut best = attempt(Some(b'"'), None);
        if best.mismatches() > 0 && best.quoted + best.faults() > 0 {
            let other = attempt(Some(b'"'), Some(b'\\'));
            if other.mismatches() < best.mismatches() {
                best = other;
            }
        }
        if best.faults() > best.quoted {
            let other = attempt(None, None);
            if other.mismatches() < best.mismatches() {
                best = other;
            }
        }
        if best.quoted == 0 {
            let other = attempt(Some(b'\''), None);
            let is_usual = other.quoted * 2 > other.widths.len() && other.width == best.width;
            let is_better = other.mismatches() < best.mismatches() && other.width > 1;
            if other.faults() == 0 && (is_usual || is_better) {
                best = other;
            }
        }
        best
    }

    fn trial(&self, syntax: Syntax, records: usize) -> SyntaxTrial {
        let (mut widths, mut quoted, mut last) = (Vec::new(), 0, None);
        let mut counts = BTreeMap::<usize, usize>::new();
        for (record, _) in self.head.records(self.charset, syntax, self.from).take(records) {
            if !matches!(record.fault, None | Some(RecordError::Undecodable(_))) {
                widths.push(0);
                continue;
            }
            widths.push(record.len());
            *counts.entry(record.len()).or_default() += 1;
            quoted += usize::from(record.has_quoted_field);
            last = Some(record);
        }
        let (width, fitting) = counts.into_iter().max_by_key(|&(_, n)| n).unwrap_or_default();
        let typed = last.map_or(0, |record| {
            let typed = record.fields().filter(|field| FieldClass::of(field).is_typed()).count();
            100 * typed / record.len()
        });
        SyntaxTrial { syntax, widths, width, fitting, quoted, typed }
    }
}
