//! Reads the rows of a file, or of one part of a large one.
//!
//! A part is a range of bytes, whose ends may fall inside a record, even inside quotes. The parts
//! on both sides of such an end compute the same [`boundary`] from the bytes after it. The earlier
//! part knows where records really start, and fails if none starts at the boundary. So no row is
//! ever lost or read twice.

use std::ops::Range;

use super::layout::file_layout::{Layout, Rejection, is_totals};
use super::records::lines::{Lines, Position};
use super::records::record::{Record, RecordError};
use super::report::excerpt;
use super::table::Table;
use super::values::parser::FieldValue;
use crate::Result;

/// This many consecutive valid records are taken to show that the first one started outside quotes.
const RESYNC_RECORDS: usize = 32;
/// How far past a part's end to search for such records.
const RESYNC_BYTES: u64 = 1 << 20;

/// The result of reading the next record.
pub(super) enum ReadOutcome {
    /// [`FilePart::record`] is a row, and [`FilePart::values`] are its values.
    Row,
    /// [`FilePart::record`] is not a valid row of the table.
    Rejection(Rejection),
    /// The rest can't be read.
    Broken(&'static str),
    End,
}

/// A reader for the records that start in one byte range of a file.
pub(super) struct FilePart<'a> {
    table: &'a Table,
    layout: &'a Layout,
    lines: Lines<'a>,
    /// For each column that is read, the index of its field in this file.
    pub(super) fields: Vec<Option<usize>>,
    end: u64,
    /// The record boundary that corresponds to `end`, once reading has passed `end`.
    stop: Option<u64>,
    pub(super) record: Record,
    pub(super) values: Vec<FieldValue>,
}

impl<'a> FilePart<'a> {
    /// `chunks` start where `range` does, and continue past its end. The first part numbers its
    /// lines as the file does, and any other part numbers them from 0.
    pub(super) fn open(
        table: &'a Table,
        layout: &'a Layout,
        range: Range<u64>,
        chunks: impl Iterator<Item = Vec<u8>> + 'a,
        reads_values: bool,
    ) -> Result<Self> {
        let lines = Lines::new(chunks, range.start, layout.charset(&table.options)?);
        let fields = if reads_values { table.fields(layout)? } else { Vec::new() };
        let (record, values) = (Record::default(), Vec::new());
        let mut part =
            Self { table, layout, lines, fields, end: range.end, stop: None, record, values };
        let start = match range.start {
            0 => layout.start,
            offset => Position { offset: part.boundary(offset), line: 0 },
        };
        part.lines.seek(start);
        Ok(part)
    }

    /// The line that the next record starts on.
    pub(super) fn line(&self) -> u64 {
        self.lines.position().line
    }

    /// Reads the next record, skipping blank ones and repeats of the header.
    pub(super) fn next(&mut self) -> ReadOutcome {
        loop {
            let here = self.lines.position();
            if self.stop.is_none() && here.offset > self.end {
                self.stop = Some(self.boundary(self.end));
                self.lines.seek(here);
            }
            match self.stop {
                Some(stop) if here.offset == stop => return ReadOutcome::End,
                Some(stop) if here.offset > stop => {
                    return ReadOutcome::Broken(
                        "the file can't be divided among tasks here, where a quoted value holds \
                         what look like rows; use `parallel(false)`",
                    );
                }
                _ => self.lines.release(),
            }
            if !self.record.read(&mut self.lines, self.layout.syntax) {
                return ReadOutcome::End;
            } else if self.record.fault == Some(RecordError::TooLong) {
                return ReadOutcome::Broken(
                    "the line is longer than 16 MiB; check that the file is text",
                );
            } else if self.table.is_text
                || !(self.record.is_blank() || self.layout.is_header(&self.record))
            {
                return self.check().map_or_else(ReadOutcome::Rejection, |()| ReadOutcome::Row);
            }
        }
    }

    /// Validates the current record, and parses its fields into `values`.
    fn check(&mut self) -> Result<(), Rejection> {
        let options = &self.table.options;
        if !self.table.is_text && !options.keep_totals && is_totals(&self.record) && self.is_last()
        {
            let reason = "it is a row of totals".to_owned();
            return Err(Rejection { reason, remedy: "use `keep_totals`" });
        }
        self.layout.rejection(&self.record, options).map_or(Ok(()), Err)?;
        self.values.clear();
        for (column, field) in self.table.columns.iter().zip(&self.fields) {
            let text = field.map_or("", |index| self.record.field(index));
            self.values.push(column.read(text).map_err(|why| Rejection {
                reason: format!("{:?} in the column `{}` {why}", excerpt(text), column.name),
                remedy: "name the `column_type`, raise `sample_bytes`",
            })?);
        }
        Ok(())
    }

    /// Whether only blank rows follow.
    fn is_last(&mut self) -> bool {
        let (here, mut next) = (self.lines.position(), Record::default());
        let mut is_last = true;
        while is_last && next.read(&mut self.lines, self.layout.syntax) {
            is_last = next.is_blank() && next.position.offset < here.offset + RESYNC_BYTES;
        }
        self.lines.seek(here);
        is_last
    }

    /// Finds the start of a record after `offset`. The result depends only on the bytes from there
    /// on.
    fn boundary(&mut self, offset: u64) -> u64 {
        if offset < self.layout.start.offset {
            return self.layout.start.offset;
        }
        let next_line = |lines: &mut Lines, offset| {
            lines.seek(Position { offset, line: 0 });
            lines.read(&mut String::new());
            lines.position().offset
        };
        let first = next_line(&mut self.lines, offset);
        let (mut candidate, mut valid, mut record) = (first, 0, Record::default());
        while self.layout.syntax.quote.is_some()
            && valid < RESYNC_RECORDS
            && self.lines.position().offset < first + RESYNC_BYTES
            && record.read(&mut self.lines, self.layout.syntax)
        {
            let fits = || self.layout.rejection(&record, &self.table.options).is_none();
            if record.is_blank() {
                continue;
            } else if !record.has_bare_quote && fits() {
                valid += 1;
            } else {
                (candidate, valid) = (next_line(&mut self.lines, record.position.offset), 0);
            }
        }
        let is_at_end = self.lines.position().offset < first + RESYNC_BYTES;
        if valid > 0 || is_at_end { candidate } else { first }
    }
}

/// The number of the line that starts at `offset`. `chunks` start where the file does.
pub(super) fn line_at(
    offset: u64,
    chunks: impl Iterator<Item = Vec<u8>>,
    table: &Table,
    layout: &Layout,
) -> Result<u64> {
    let (mut lines, mut text) =
        (Lines::new(chunks, 0, layout.charset(&table.options)?), String::new());
    while lines.position().offset < offset && lines.read(&mut text).is_some() {
        lines.release();
        text.clear();
    }
    Ok(lines.position().line + 1)
}
