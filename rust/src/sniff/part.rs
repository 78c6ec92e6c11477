//! Reads the rows of a file, or of one part of a large one.
//!
//! A part is a range of bytes, whose ends may fall within a record, even within quotes. The parts
//! on both sides of such an end work out the same [`boundary`] from the bytes after it. The part
//! before it knows where records truly start, and fails if none starts there. So no row is ever
//! lost or read twice.

use std::ops::Range;

use super::layout::file_layout::{Layout, Misfit, is_totals};
use super::records::lines::{Lines, Place};
use super::records::record::{Fault, Record};
use super::report::excerpt;
use super::table::Table;
use super::values::parser::Value;
use crate::Result;

/// So many sound records in a row show that the first started outside quotes.
const PROOF_RECORDS: usize = 32;
/// How far from a part's end such records are sought.
const PROOF_BYTES: u64 = 1 << 20;

pub(super) enum Step {
    /// [`Part::record`] is a row, and [`Part::values`] are its values.
    Row,
    /// [`Part::record`] is no row of the table.
    Misfit(Misfit),
    /// The rest can't be read.
    Broken(&'static str),
    End,
}

pub(super) struct Part<'a> {
    table: &'a Table,
    layout: &'a Layout,
    lines: Lines<'a>,
    /// The field of each column that is read.
    pub(super) fields: Vec<Option<usize>>,
    end: u64,
    /// The boundary at `end`, once that is passed.
    stop: Option<u64>,
    pub(super) record: Record,
    pub(super) values: Vec<Value>,
}

impl<'a> Part<'a> {
    /// `chunks` start where `range` does, and go on beyond it. The first part counts lines as the
    /// file does, and any other from 0.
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
            offset => Place { offset: part.boundary(offset), line: 0 },
        };
        part.lines.seek(start);
        Ok(part)
    }

    /// The line that the next record starts on.
    pub(super) fn line(&self) -> u64 {
        self.lines.place().line
    }

    pub(super) fn next(&mut self) -> Step {
        loop {
            let here = self.lines.place();
            if self.stop.is_none() && here.offset > self.end {
                self.stop = Some(self.boundary(self.end));
                self.lines.seek(here);
            }
            match self.stop {
                Some(stop) if here.offset == stop => return Step::End,
                Some(stop) if here.offset > stop => {
                    return Step::Broken(
                        "the file can't be divided among tasks here, where a quoted value holds \
                         what look like rows; use `parallel(false)`",
                    );
                }
                _ => self.lines.release(),
            }
            if !self.record.read(&mut self.lines, self.layout.syntax) {
                return Step::End;
            } else if self.record.fault == Some(Fault::Endless) {
                return Step::Broken("the line is longer than 16 MiB; check that the file is text");
            } else if self.table.is_text
                || !(self.record.is_blank() || self.layout.is_header(&self.record))
            {
                return self.check().map_or_else(Step::Misfit, |()| Step::Row);
            }
        }
    }

    fn check(&mut self) -> Result<(), Misfit> {
        let options = &self.table.options;
        if !self.table.is_text && !options.keep_totals && is_totals(&self.record) && self.is_last()
        {
            let reason = "it is a row of totals".to_owned();
            return Err(Misfit { reason, remedy: "use `keep_totals`" });
        }
        self.layout.misfit(&self.record, options).map_or(Ok(()), Err)?;
        self.values.clear();
        for (column, field) in self.table.columns.iter().zip(&self.fields) {
            let text = field.map_or("", |index| self.record.field(index));
            self.values.push(column.read(text).map_err(|why| Misfit {
                reason: format!("{:?} in the column `{}` {why}", excerpt(text), column.name),
                remedy: "name the `column_type`, raise `sample_bytes`",
            })?);
        }
        Ok(())
    }

    /// Whether only blank rows follow.
    fn is_last(&mut self) -> bool {
        let (here, mut next) = (self.lines.place(), Record::default());
        let mut is_last = true;
        while is_last && next.read(&mut self.lines, self.layout.syntax) {
            is_last = next.is_blank() && next.place.offset < here.offset + PROOF_BYTES;
        }
        self.lines.seek(here);
        is_last
    }

    /// The start of a record after `offset`. It depends on nothing but the bytes from there on.
    fn boundary(&mut self, offset: u64) -> u64 {
        if offset < self.layout.start.offset {
            return self.layout.start.offset;
        }
        let next_line = |lines: &mut Lines, offset| {
            lines.seek(Place { offset, line: 0 });
            lines.read(&mut String::new());
            lines.place().offset
        };
        let first = next_line(&mut self.lines, offset);
        let (mut candidate, mut sound, mut record) = (first, 0, Record::default());
        while self.layout.syntax.quote.is_some()
            && sound < PROOF_RECORDS
            && self.lines.place().offset < first + PROOF_BYTES
            && record.read(&mut self.lines, self.layout.syntax)
        {
            let fits = || self.layout.misfit(&record, &self.table.options).is_none();
            if record.is_blank() {
                continue;
            } else if !record.has_bare_quote && fits() {
                sound += 1;
            } else {
                (candidate, sound) = (next_line(&mut self.lines, record.place.offset), 0);
            }
        }
        let is_at_end = self.lines.place().offset < first + PROOF_BYTES;
        if sound > 0 || is_at_end { candidate } else { first }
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
    while lines.place().offset < offset && lines.read(&mut text).is_some() {
        lines.release();
        text.clear();
    }
    Ok(lines.place().line + 1)
}
