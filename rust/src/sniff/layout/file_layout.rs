//! The layout of one file: its encoding and syntax, where its data starts, and which field holds
//! which column.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::header;
use super::syntax::SyntaxSearch;
use crate::sniff::fields::class::FieldClass;
use crate::sniff::fields::text::name_key;
use crate::sniff::options::Settings;
use crate::sniff::records::charset::{self, Charset};
use crate::sniff::records::lines::Position;
use crate::sniff::records::record::{FileHead, Record, RecordError, Syntax, trimmed};
use crate::sniff::report::{Dialect, LineEnd, Note, NoteKind, excerpt};

use crate::{Error, Result};

/// The header is searched for in this many rows.
const TOP_ROWS: usize = 200;
/// Each column takes some kilobytes, and one long line of another format could claim millions.
const MAX_COLUMNS: usize = 100_000;
const TOTALS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "totale"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Layout {
    pub(crate) dialect: Dialect,
    pub(crate) syntax: Syntax,
    /// Where the rows of data start.
    pub(crate) start: Position,
    /// The column name of each field. It is `None` for a field with no name and no values.
    pub(crate) names: Vec<Option<String>>,
    /// The header's fields, if there is one.
    header: Vec<String>,
    /// The code page of the other files, for a file whose own sample is plain ASCII.
    pub(crate) fallback: Option<String>,
}

/// Detects a file's encoding, and returns it with the position where the text starts.
fn open(head: FileHead, options: &Settings, notes: &mut Vec<Note>) -> Result<(Charset, Position)> {
    let fallback = options.fallback_encoding.as_deref();
    // A sample may end within a character.
    let last_end = memchr::memrchr2(b'\n', b'\r', head.bytes).filter(|_| !head.is_whole);
    let lines = last_end.map_or(head.bytes, |end| &head.bytes[..=end]);
    let found = charset::detect(lines, options.encoding.as_deref(), fallback)?;
    let name = found.encoding.name();
    notes.extend(found.uncertain_word.map(|word| {
        NoteKind::Encoding.note(format!(
            "it is not UTF-8, and is read as {name}, the likeliest code page; if {word:?} is \
             wrong, name its `encoding`"
        ))
    }));
    Ok((Charset::named(name, fallback)?, Position { offset: found.mark as u64, line: 1 }))
}

impl Layout {
    /// The layout of plain text, whose lines are not split into fields.
    pub(crate) fn of_text(
        head: FileHead,
        options: &Settings,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let (charset, start) = open(head, options, notes)?;
        let syntax = Syntax { separator: b'\n', quote: None, escape: None, comment: None };
        let dialect = describe(head, charset, syntax, start);
        let names = vec![Some("value".into())];
        Ok(Self { dialect, syntax, start, names, header: Vec::new(), fallback: None })
    }

    /// The layout of a table, or `None` for a file with no row at all.
    pub(crate) fn of_table(
        head: FileHead,
        options: &Settings,
        notes: &mut Vec<Note>,
    ) -> Result<Option<Self>> {
        let (charset, first) = open(head, options, notes)?;
        let (from, declared) = skip(head, charset, first, options.skip_lines);
        let (syntax, runner_up) = SyntaxSearch { head, charset, from, options }.run(declared);
        notes.extend(runner_up.map(|runner_up| {
            let (chosen, runner_up) = (char::from(syntax.separator), char::from(runner_up));
            NoteKind::Assumed.note(format!(
                "{chosen:?} is taken for the separator, though {runner_up:?} fits as many rows; if \
                 that is wrong, name the `separator`"
            ))
        }));
        let records = Vec::from_iter(head.records(charset, syntax, from).take(TOP_ROWS));
        let rows = Vec::from_iter(records.iter().map(|(record, _)| record));
        if rows.is_empty() {
            let endless = "no row ends within the sample; look for a quote that never closes, or \
                           raise `sample_bytes`";
            return if head.is_whole { Ok(None) } else { Err(Error::invalid(endless)) };
        }
        let top = header::find(&rows, options.header, options.skip_lines.is_none());
        let (row, after) = &records[top.row];
        if let Some(fault) = row.fault.filter(|_| top.is_header) {
            let (line, text) = (row.position.line, excerpt(&row.raw));
            return Err(Error::invalid(format!(
                "line {line} is not a header, as {fault}: {text:?}"
            )));
        }
        notes.extend(top_notes(&rows, &top));

        let mut start = if top.is_header { *after } else { row.position };
        if let Some((rule, after)) = records.get(top.row + 1)
            && top.is_header
            && is_rule(rule)
        {
            let message =
                format!("line {} is skipped as a rule below the header", rule.position.line);
            notes.push(NoteKind::Layout.note(message));
            start = *after;
        }
        let header = if top.is_header { row.fields().map(String::from).collect() } else { vec![] };
        let width = if top.is_header { row.len() } else { header::usual_width(&rows[top.row..]) };
        if width > MAX_COLUMNS {
            return Err(Error::invalid(format!(
                "it has {width} columns, and a table has {MAX_COLUMNS} at most; name the \
                 `separator`, or read its lines with `sniff_text`"
            )));
        }
        let fields = (0..width).map(|index| header.get(index).map_or("", String::as_str));
        let mut unused = Vec::from_iter(fields.clone().map(str::is_empty));
        let mut first_unused = 0;
        for (record, _) in head.records(charset, syntax, start) {
            let Some(more) = unused[first_unused..].iter().position(|is| *is) else { break };
            first_unused += more;
            unused.iter_mut().zip(record.fields()).for_each(|(is, field)| *is &= field.is_empty());
        }
        // Without a header, columns are identified by position, so empty ones inside the table are
        // kept.
        let last_used = unused.iter().rposition(|is| !is).filter(|_| !top.is_header);
        let names = header::names(fields, |index| !unused[index] || Some(index) < last_used);
        for (field, name) in header.iter().zip(&names).filter(|(field, _)| !field.is_empty()) {
            notes.extend(name.iter().filter(|name| name_key(name) != name_key(field)).map(
                |name| NoteKind::Layout.note(format!("a further `{field}` is named `{name}`")),
            ));
        }

        let mut dialect = describe(head, charset, syntax, first);
        (dialect.skip_lines, dialect.header) = (row.position.line - 1, top.is_header);
        Ok(Some(Self { dialect, syntax, start, names, header, fallback: None }))
    }

    pub(crate) fn charset(&self, options: &Settings) -> Result<Charset> {
        let fallback = options.fallback_encoding.as_ref().or(self.fallback.as_ref());
        Charset::named(&self.dialect.encoding, fallback.map(String::as_str))
    }

    /// Names each unnamed field that is empty in this file's sample, but is a column in other
    /// files.
    pub(crate) fn name_empty_fields<'a>(&mut self, columns: impl Iterator<Item = &'a String>) {
        let mut lacking: HashSet<_> = columns.collect();
        self.names.iter().flatten().for_each(|name| _ = lacking.remove(name));
        for (index, name) in self.names.iter_mut().enumerate().filter(|(_, name)| name.is_none()) {
            *name = Some(format!("_c{index}")).filter(|name| lacking.contains(name));
        }
    }

    /// Whether the record repeats the header, as happens when files have been concatenated.
    pub(crate) fn is_header(&self, record: &Record) -> bool {
        self.header.len() > 1 && record.fields().eq(self.header.iter().map(String::as_str))
    }

    /// Returns why a record is not a valid row of this table, with the remedy. It does not parse
    /// the values.
    pub(crate) fn rejection(&self, record: &Record, options: &Settings) -> Option<Rejection> {
        if let Some(fault) = record.fault {
            let remedy = match fault {
                RecordError::Undecodable(_) => "name the `encoding` or a `fallback_encoding`",
                RecordError::Unclosed | RecordError::AfterQuote => "name the `quote` and `escape`",
                RecordError::TooLong => "name the `encoding`",
            };
            return Some(Rejection { reason: fault.to_string(), remedy });
        }
        let (found, width) = (record.len(), self.names.len());
        let count = |remedy| {
            let fields = if found == 1 { "field" } else { "fields" };
            Some(Rejection { reason: format!("it has {found} {fields}, and not {width}"), remedy })
        };
        if !options.pad_short_rows && self.names.iter().skip(found).any(Option::is_some) {
            return count("use `pad_short_rows`");
        } else if (width..found).any(|index| !record.field(index).is_empty()) {
            return count("quote the value that holds a separator");
        }
        let is_stray =
            |&index: &usize| self.names[index].is_none() && !record.field(index).is_empty();
        let index = (0..width.min(found)).find(is_stray)?;
        let value = excerpt(record.field(index));
        let reason = format!("field {} has {value:?}, in a column with no name", index + 1);
        Some(Rejection { reason, remedy: "raise `sample_bytes`" })
    }
}

/// What is wrong with a row.
pub(crate) struct Rejection {
    pub(crate) reason: String,
    /// A phrase that follows "fix it," in the error message.
    pub(crate) remedy: &'static str,
}

/// Whether the record is a label such as `Total` followed only by numbers. This matters only for a
/// file's last row.
pub(crate) fn is_totals(record: &Record) -> bool {
    let mut filled = record.fields().filter(|field| !field.is_empty());
    let label = filled.next().unwrap_or_default().trim_end_matches(':');
    TOTALS.iter().any(|word| word.eq_ignore_ascii_case(label))
        && record.filled() > 1
        && filled.all(|field| FieldClass::of(field) == FieldClass::Number)
}

/// Whether the record is only dashes, which database tools print below a header.
fn is_rule(record: &Record) -> bool {
    record.fault.is_none()
        && (record.len() > 1 || record.field(0).len() > 1)
        && record.fields().all(|field| field.bytes().all(|byte| byte == b'-'))
}

/// Skips the `count` lines that the user named, and Excel's `sep=;` line. Returns the position
/// after them, and the separator that Excel's line declares.
fn skip(
    head: FileHead,
    charset: Charset,
    first: Position,
    count: Option<u64>,
) -> (Position, Option<u8>) {
    let (mut lines, mut text) = (head.lines(charset, first), String::new());
    lines.read(&mut text);
    let declared = match text.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, rest @ ..] => {
            let is_alone = rest.iter().all(|byte| byte == separator || *byte == b' ');
            (is_alone && separator.is_ascii() && *separator != b'"').then_some(*separator)
        }
        _ => None,
    };
    lines.seek(first);
    for _ in 0..count.unwrap_or(0).max(declared.is_some().into()) {
        if lines.read(&mut text).is_none() {
            break;
        }
    }
    (lines.position(), declared)
}

fn describe(head: FileHead, charset: Charset, syntax: Syntax, first: Position) -> Dialect {
    let mut lines = head.lines(charset, first);
    lines.read(&mut String::new());
    Dialect {
        encoding: charset.encoding.name().to_owned(),
        separator: syntax.separator.into(),
        quote: syntax.quote.map(char::from),
        escape: syntax.escape.map(char::from),
        line_end: lines.last_end.unwrap_or(LineEnd::Lf),
        skip_lines: 0,
        header: false,
    }
}

/// The notes on skipped title lines, and on a header that is absent or uncertain.
fn top_notes(rows: &[&Record], top: &header::TableStart) -> Vec<Note> {
    let title = |row: &&Record| {
        let text = excerpt(trimmed(row.raw.trim_end_matches([',', ';', '\t', '|'])));
        format!("line {} is skipped as a title: {text:?}", row.position.line)
    };
    let mut notes = Vec::from_iter(rows[..top.row].iter().map(title));
    let line = rows[top.row].position.line;
    if !top.is_sure {
        notes.push(format!(
            "line {line} is taken for the header, though it is text like the rest; if it is data, \
             use `header(false)`"
        ));
    } else if !top.is_header {
        notes.push(format!("there is no header, and the data starts at line {line}"));
    }
    notes.into_iter().map(|message| NoteKind::Layout.note(message)).collect()
}
