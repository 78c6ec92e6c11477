//! Joins lines into records, and splits those into fields.
//!
//! The `csv` crate is not used, because it ignores a misplaced quote and treats a quote after a
//! space as text. Here the first must be an error with its line number, and the second must work.

use std::fmt;

use memchr::{memchr, memchr2};
use serde::{Deserialize, Serialize};

use super::charset::Charset;
use super::lines::{Line, Lines, MAX_BYTES, Position};

/// The special characters of a CSV dialect. All are ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Syntax {
    pub(crate) separator: u8,
    pub(crate) quote: Option<u8>,
    pub(crate) escape: Option<u8>,
    pub(crate) comment: Option<u8>,
}

/// Why a record could not be split into fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RecordError {
    Undecodable(&'static str),
    Unclosed,
    AfterQuote,
    TooLong,
}

impl fmt::Display for RecordError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undecodable(encoding) => write!(f, "it has bytes that are not {encoding}"),
            Self::Unclosed => f.write_str("a quote opens and never closes"),
            Self::AfterQuote => f.write_str("a quoted field does not end at its closing quote"),
            Self::TooLong => write!(f, "it is longer than {} MiB", MAX_BYTES >> 20),
        }
    }
}

/// One row of a file, which may span several lines. Its buffers are reused from row to row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(crate) position: Position,
    /// The text as it is in the file, except that line endings inside it are LF.
    pub(crate) raw: String,
    /// The concatenated fields, without their quotes. `ends` has the offset where each one ends.
    text: String,
    ends: Vec<usize>,
    pub(crate) fault: Option<RecordError>,
    pub(crate) has_quoted_field: bool,
    /// Whether a quote stands within a field that does not start with one.
    pub(crate) has_bare_quote: bool,
    /// Where `raw` has spaces between a quote and its separator.
    gaps: Vec<std::ops::Range<usize>>,
}

/// Trims whitespace, and the other padding that exports add: NUL, a byte-order mark, and DOS's
/// end-of-file character.
pub(crate) fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || "\0\u{1a}\u{feff}".contains(c)),
    }
}

impl Record {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// Returns a field without trimming it. A field past the last is empty.
    pub(crate) fn padded(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else { return "" };
        &self.text[if index == 0 { 0 } else { self.ends[index - 1] }..end]
    }

    pub(crate) fn field(&self, index: usize) -> &str {
        trimmed(self.padded(index))
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.field(index))
    }

    pub(crate) fn filled(&self) -> usize {
        self.fields().filter(|field| !field.is_empty()).count()
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.fault.is_none() && trimmed(&self.text).is_empty()
    }

    /// `raw` without spaces around quotes, which other parsers would take for text.
    pub(crate) fn without_quote_padding(&self) -> String {
        let mut line = self.raw.clone();
        self.gaps.iter().rev().for_each(|gap| line.replace_range(gap.clone(), ""));
        line
    }

    /// Overwrites this record with the next one, and returns whether there was one.
    pub(crate) fn read(&mut self, lines: &mut Lines, syntax: Syntax) -> bool {
        self.raw.clear();
        self.text.clear();
        self.ends.clear();
        self.gaps.clear();
        (self.position, self.fault) = (lines.position(), None);
        (self.has_quoted_field, self.has_bare_quote) = (false, false);
        let mut first_line = None;
        let fault = loop {
            let (from, is_open) = (self.raw.len(), first_line.is_some());
            match lines.read(&mut self.raw) {
                None if !is_open => return false,
                Some(Line::TooLong) if !is_open => break RecordError::TooLong,
                None | Some(Line::TooLong) => break RecordError::Unclosed,
                Some(Line::Undecodable) => {
                    self.fault = Some(RecordError::Undecodable(lines.charset.encoding.name()));
                }
                Some(Line::Decoded) => {}
            }
            if syntax.comment.is_some() && self.raw.bytes().next() == syntax.comment {
                self.fault = None;
                return true;
            }
            match self.split_line(from, is_open, syntax) {
                Ok(false) => return true,
                Ok(true) => first_line.get_or_insert((lines.position(), self.raw.len())),
                Err(fault) => break fault,
            };
            if lines.position().offset - self.position.offset > MAX_BYTES as u64 {
                break RecordError::Unclosed;
            }
            self.raw.push('\n');
        };
        // After a stray quote, reject only its own line, and read the lines that it swallowed
        // again.
        if let Some((next, length)) = first_line {
            lines.seek(next);
            self.raw.truncate(length);
        }
        self.fault = Some(fault);
        true
    }

    /// Splits the line that starts at `at` in `raw` into fields, and returns whether it ends inside
    /// quotes.
    fn split_line(
        &mut self,
        mut at: usize,
        mut is_open: bool,
        syntax: Syntax,
    ) -> Result<bool, RecordError> {
        let (raw, separator) = (self.raw.as_str(), syntax.separator);
        let bytes = raw.as_bytes();
        let quote = syntax.quote.unwrap_or(separator);
        let escape = syntax.escape.unwrap_or(quote);
        let past_spaces = |mut at: usize| {
            while separator != b' ' && at < bytes.len() && bytes[at] == b' ' {
                at += 1;
            }
            at
        };
        loop {
            let start = past_spaces(at);
            if !is_open && syntax.quote.is_some() && bytes.get(start) == Some(&quote) {
                self.gaps.extend((start > at).then_some(at..start));
                (at, is_open, self.has_quoted_field) = (start + 1, true, true);
            }
            if !is_open {
                let rest = &bytes[at..];
                let mut length = memchr2(separator, quote, rest);
                if length.is_some_and(|length| rest[length] != separator) {
                    (length, self.has_bare_quote) = (memchr(separator, rest), true);
                }
                let end = length.map_or(bytes.len(), |length| at + length);
                self.text.push_str(&raw[at..end]);
                at = end;
            }
            while is_open {
                let Some(length) = memchr2(quote, escape, &bytes[at..]) else {
                    self.text.push_str(&raw[at..]);
                    self.text.push('\n');
                    return Ok(true);
                };
                self.text.push_str(&raw[at..at + length]);
                at += length + 1;
                match (bytes[at - 1], bytes.get(at)) {
                    (found, Some(&next)) if next == quote || next == found => {
                        self.text.push(next.into());
                        at += 1;
                    }
                    (found, _) if found != quote => self.text.push(found.into()),
                    _ => {
                        let end = past_spaces(at);
                        self.gaps.extend((end > at).then_some(at..end));
                        (at, is_open) = (end, false);
                    }
                }
            }
            self.ends.push(self.text.len());
            match bytes.get(at) {
                None => return Ok(false),
                Some(&next) if next == separator => at += 1,
                Some(_) => return Err(RecordError::AfterQuote),
            }
        }
    }
}

/// The first bytes of a file.
#[derive(Clone, Copy)]
pub(crate) struct FileHead<'a> {
    pub(crate) bytes: &'a [u8],
    /// Whether these bytes are the whole file.
    pub(crate) is_whole: bool,
}

impl<'a> FileHead<'a> {
    pub(crate) fn lines(self, charset: Charset, from: Position) -> Lines<'a> {
        let mut lines = Lines::new(self.bytes.chunks(64 << 10).map(<[u8]>::to_vec), 0, charset);
        lines.seek(from);
        lines
    }

    /// Iterates over the non-blank records, each with the position after it. A record that the end
    /// of the sample cuts off is left out.
    pub(crate) fn records(
        self,
        charset: Charset,
        syntax: Syntax,
        from: Position,
    ) -> impl Iterator<Item = (Record, Position)> {
        let (mut lines, mut record) = (self.lines(charset, from), Record::default());
        let all = std::iter::from_fn(move || {
            let is_read = record.read(&mut lines, syntax) && (self.is_whole || !lines.is_drained);
            is_read.then(|| (record.clone(), lines.position()))
        });
        all.filter(|(record, _)| !record.is_blank())
    }
}
