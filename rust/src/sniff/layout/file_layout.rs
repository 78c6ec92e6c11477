//! The shape of one file: how its bytes become records, and which field holds which column.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::header;
use super::syntax::Search;
use crate::sniff::fields::class::Class;
use crate::sniff::fields::text::key;
use crate::sniff::options::Settings;
use crate::sniff::records::charset::{self, Charset};
use crate::sniff::records::lines::Place;
use crate::sniff::records::record::{Fault, Head, Record, Syntax, trimmed};
use crate::sniff::report::{Dialect, LineEnd, Note, NoteKind, excerpt};

use crate::{Error, Result};

/// How many rows the header is sought in.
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
    pub(crate) start: Place,
    /// The column of each field. A field with no name and no values has none.
    pub(crate) names: Vec<Option<String>>,
    /// The header's fields, if there is one.
    header: Vec<String>,
    /// The code page of the files beside it, where its own head shows no encoding.
    pub(crate) fallback: Option<String>,
}

/// The encoding of a file, and where its text starts.
fn open(head: Head, options: &Settings, notes: &mut Vec<Note>) -> Result<(Charset, Place)> {
    let fallback = options.fallback_encoding.as_deref();
    // A sample may end within a character.
    let last_end = memchr::memrchr2(b'\n', b'\r', head.bytes).filter(|_| !head.is_whole);
    let lines = last_end.map_or(head.bytes, |end| &head.bytes[..=end]);
    let found = charset::detect(lines, options.encoding.as_deref(), fallback)?;
    let name = found.encoding.name();
    notes.extend(found.doubt.map(|word| {
        NoteKind::Encoding.note(format!(
            "it is not UTF-8, and is read as {name}, the likeliest code page; if {word:?} is \
             wrong, name its `encoding`"
        ))
    }));
    Ok((Charset::named(name, fallback)?, Place { offset: found.mark as u64, line: 1 }))
}

impl Layout {
    /// The layout of plain text, whose lines are not cut.
    pub(crate) fn of_text(head: Head, options: &Settings, notes: &mut Vec<Note>) -> Result<Self> {
        let (charset, start) = open(head, options, notes)?;
        let syntax = Syntax { separator: b'\n', quote: None, escape: None, comment: None };
        let dialect = describe(head, charset, syntax, start);
        let names = vec![Some("value".into())];
        Ok(Self { dialect, syntax, start, names, header: Vec::new(), fallback: None })
    }

    /// The layout of a table, or `None` for a file with no row at all.
    pub(crate) fn of_table(
        head: Head,
        options: &Settings,
        notes: &mut Vec<Note>,
    ) -> Result<Option<Self>> {
        let (charset, first) = open(head, options, notes)?;
        let (from, declared) = skip(head, charset, first, options.skip_lines);
        let (syntax, rival) = Search { head, charset, from, options }.run(declared);
        notes.extend(rival.map(|rival| {
            let (chosen, rival) = (char::from(syntax.separator), char::from(rival));
            NoteKind::Assumed.note(format!(
                "{chosen:?} is taken for the separator, though {rival:?} fits as many rows; if \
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
            let (line, text) = (row.place.line, excerpt(&row.raw));
            return Err(Error::invalid(format!("line {line} is no header, as {fault}: {text:?}")));
        }
        notes.extend(top_notes(&rows, &top));

        let mut start = if top.is_header { *after } else { row.place };
        if let Some((rule, after)) = records.get(top.row + 1)
            && top.is_header
            && is_rule(rule)
        {
            let message = format!("line {} is skipped as a rule below the header", rule.place.line);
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
        // Without names, a column is known by its place alone, so those within the table stay.
        let last_used = unused.iter().rposition(|is| !is).filter(|_| !top.is_header);
        let names = header::names(fields, |index| !unused[index] || Some(index) < last_used);
        for (field, name) in header.iter().zip(&names).filter(|(field, _)| !field.is_empty()) {
            notes.extend(name.iter().filter(|name| key(name) != key(field)).map(|name| {
                NoteKind::Layout.note(format!("a further `{field}` is named `{name}`"))
            }));
        }

        let mut dialect = describe(head, charset, syntax, first);
        (dialect.skip_lines, dialect.header) = (row.place.line - 1, top.is_header);
        Ok(Some(Self { dialect, syntax, start, names, header, fallback: None }))
    }

    pub(crate) fn charset(&self, options: &Settings) -> Result<Charset> {
        let fallback = options.fallback_encoding.as_ref().or(self.fallback.as_ref());
        Charset::named(&self.dialect.encoding, fallback.map(String::as_str))
    }

    /// Names each field that is empty in this file's head, but is a column in other files.
    pub(crate) fn name_empty_fields<'a>(&mut self, columns: impl Iterator<Item = &'a String>) {
        let mut lacking: HashSet<_> = columns.collect();
        self.names.iter().flatten().for_each(|name| _ = lacking.remove(name));
        for (index, name) in self.names.iter_mut().enumerate().filter(|(_, name)| name.is_none()) {
            *name = Some(format!("_c{index}")).filter(|name| lacking.contains(name));
        }
    }

    /// Whether it is the header again, as where files have been joined.
    pub(crate) fn is_header(&self, record: &Record) -> bool {
        self.header.len() > 1 && record.fields().eq(self.header.iter().map(String::as_str))
    }

    /// Why a record is no row of this table, and the remedy. Its values are not looked at.
    pub(crate) fn misfit(&self, record: &Record, options: &Settings) -> Option<Misfit> {
        if let Some(fault) = record.fault {
            let remedy = match fault {
                Fault::Garbled(_) => "name the `encoding` or a `fallback_encoding`",
                Fault::Unclosed | Fault::AfterQuote => "name the `quote` and `escape`",
                Fault::Endless => "name the `encoding`",
            };
            return Some(Misfit { reason: fault.to_string(), remedy });
        }
        let (found, width) = (record.len(), self.names.len());
        let count = |remedy| {
            let fields = if found == 1 { "field" } else { "fields" };
            Some(Misfit { reason: format!("it has {found} {fields}, and not {width}"), remedy })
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
        Some(Misfit { reason, remedy: "raise `sample_bytes`" })
    }
}

/// What is wrong with a row.
pub(crate) struct Misfit {
    pub(crate) reason: String,
    /// Completes "mend the row, …".
    pub(crate) remedy: &'static str,
}

/// Whether it is a label such as `Total` and then numbers alone. Only a file's last row counts.
pub(crate) fn is_totals(record: &Record) -> bool {
    let mut filled = record.fields().filter(|field| !field.is_empty());
    let label = filled.next().unwrap_or_default().trim_end_matches(':');
    TOTALS.iter().any(|word| word.eq_ignore_ascii_case(label))
        && record.filled() > 1
        && filled.all(|field| Class::of(field) == Class::Number)
}

/// Whether it is dashes alone, as database tools and rows of units put below a header.
fn is_rule(record: &Record) -> bool {
    record.fault.is_none()
        && (record.len() > 1 || record.field(0).len() > 1)
        && record.fields().all(|field| field.bytes().all(|byte| byte == b'-'))
}

/// Passes the lines that the caller names, and Excel's `sep=;`, whose separator it gives.
fn skip(head: Head, charset: Charset, first: Place, count: Option<u64>) -> (Place, Option<u8>) {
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
    (lines.place(), declared)
}

fn describe(head: Head, charset: Charset, syntax: Syntax, first: Place) -> Dialect {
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

fn top_notes(rows: &[&Record], top: &header::Top) -> Vec<Note> {
    let title = |row: &&Record| {
        let text = excerpt(trimmed(row.raw.trim_end_matches([',', ';', '\t', '|'])));
        format!("line {} is skipped as a title: {text:?}", row.place.line)
    };
    let mut notes = Vec::from_iter(rows[..top.row].iter().map(title));
    let line = rows[top.row].place.line;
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
