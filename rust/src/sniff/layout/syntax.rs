//! Finds the separator and the quoting: those under which most rows have one number of fields.

use std::collections::BTreeMap;

use crate::sniff::fields::class::Class;
use crate::sniff::fields::number::Number;
use crate::sniff::options::{Setting, Settings};
use crate::sniff::records::charset::Charset;
use crate::sniff::records::lines::Place;
use crate::sniff::records::record::{Fault, Head, Record, Syntax};
use crate::sniff::report::DecimalMark;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many records each candidate is tried on.
const RECORDS: usize = 200;

/// How the start of a file reads under one syntax.
struct Trial {
    syntax: Syntax,
    /// Each record's number of fields, or 0 if its quotes are wrong.
    widths: Vec<usize>,
    /// The commonest of those.
    width: usize,
    fitting: usize,
    /// How many records have a field that is rightly quoted.
    quoted: usize,
    /// How many fields of the last record are numbers or dates, in hundredths.
    typed: usize,
}

impl Trial {
    fn misfits(&self) -> usize {
        self.widths.len() - self.fitting
    }

    fn faults(&self) -> usize {
        self.widths.iter().filter(|&&width| width == 0).count()
    }

    /// Whether the separator makes a table of the file, and does not just occur in it.
    fn is_table(&self) -> bool {
        let titles = self.widths.iter().take_while(|&&width| width != self.width).count();
        let is_most = self.fitting * 2 > self.widths.len();
        let is_below_titles = self.misfits() == titles && self.fitting > 1 && self.width > 2;
        self.width > 1 && (is_most || is_below_titles)
    }
}

pub(crate) struct Search<'a> {
    pub(crate) head: Head<'a>,
    pub(crate) charset: Charset,
    pub(crate) from: Place,
    pub(crate) options: &'a Settings,
}

impl Search<'_> {
    /// The syntax, and another separator if that one fits as many rows.
    pub(crate) fn run(&self, declared: Option<u8>) -> (Syntax, Option<u8>) {
        if let Some(separator) = self.options.separator.map(|c| c as u8).or(declared) {
            return (self.settle(separator), None);
        }
        if self.is_column_of_decimal_commas() {
            return (self.settle(b';'), Some(b','));
        }
        let trials = SEPARATORS.map(|separator| self.quoting(separator, RECORDS));
        let mut tables = Vec::from_iter(trials.iter().filter(|trial| trial.is_table()));
        tables.sort_by_key(|t| std::cmp::Reverse((t.fitting, t.typed, t.width)));
        let rival = tables.get(1).filter(|second| second.fitting == tables[0].fitting);
        // A header above ragged rows, or else one column, under a separator that it lacks.
        let first_width = |trial: &&Trial| trial.widths.first().copied().unwrap_or(0);
        let ragged = trials.iter().rev().max_by_key(first_width).filter(|t| first_width(t) > 1);
        let single = trials.iter().find(|trial| trial.widths.iter().all(|&width| width <= 1));
        let best = tables.first().copied().or(ragged).or(single).unwrap_or(&trials[0]);
        (self.settle(best.syntax.separator), rival.map(|trial| trial.syntax.separator))
    }

    /// Whether it is one name above numbers such as `1,5`, which commas would cut in two.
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

    /// The first quote within a value may come late, so the whole head decides the quoting.
    fn settle(&self, separator: u8) -> Syntax {
        let is_in_doubt = separator != b',' || memchr::memchr(b'\\', self.head.bytes).is_some();
        self.quoting(separator, if is_in_doubt { usize::MAX } else { RECORDS }).syntax
    }

    /// RFC 4180's quoting stands unless another reads the file better.
    fn quoting(&self, separator: u8, records: usize) -> Trial {
        let given = |option: Option<Setting>| option.map(|set| set.character.map(|c| c as u8));
        let (quote, escape) = (given(self.options.quote), given(self.options.escape));
        let attempt = |own_quote, own_escape| {
            let (quote, escape) = (quote.unwrap_or(own_quote), escape.unwrap_or(own_escape));
            let comment = self.options.comment.map(|c| c as u8);
            self.trial(Syntax { separator, quote, escape, comment }, records)
        };
        let mut best = attempt(Some(b'"'), None);
        if best.misfits() > 0 && best.quoted + best.faults() > 0 {
            let other = attempt(Some(b'"'), Some(b'\\'));
            if other.misfits() < best.misfits() {
                best = other;
            }
        }
        if best.faults() > best.quoted {
            let other = attempt(None, None);
            if other.misfits() < best.misfits() {
                best = other;
            }
        }
        if best.quoted == 0 {
            let other = attempt(Some(b'\''), None);
            let is_usual = other.quoted * 2 > other.widths.len() && other.width == best.width;
            let is_better = other.misfits() < best.misfits() && other.width > 1;
            if other.faults() == 0 && (is_usual || is_better) {
                best = other;
            }
        }
        best
    }

    fn trial(&self, syntax: Syntax, records: usize) -> Trial {
        let (mut widths, mut quoted, mut last) = (Vec::new(), 0, None);
        let mut counts = BTreeMap::<usize, usize>::new();
        for (record, _) in self.head.records(self.charset, syntax, self.from).take(records) {
            if !matches!(record.fault, None | Some(Fault::Garbled(_))) {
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
            let typed = record.fields().filter(|field| Class::of(field).is_typed()).count();
            100 * typed / record.len()
        });
        Trial { syntax, widths, width, fitting, quoted, typed }
    }
}
