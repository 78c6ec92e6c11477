//! The driver's and the worker's sides together, with bytes in place of Spark.

mod forms;
mod random;
mod rejections;
mod values;

use anyhow::Result;
use arrow_array::cast::AsArray;
use arrow_array::types::{Date32Type, Decimal128Type, Float64Type, Int64Type};
use arrow_array::{Array, RecordBatch, types::TimestampMicrosecondType};
use arrow_schema::DataType as Arrow;

use super::CsvOptions;
use super::NoteKind;
use super::Report;
use super::records::record::FileHead;
use super::table::Table;
use super::task::{Chunk, ReadMode, Task, section};

/// A file, and what its sample showed.
struct Sniffed {
    bytes: Vec<u8>,
    table: Table,
    report: Report,
}

fn sniff(bytes: impl AsRef<[u8]>) -> Sniffed {
    sniff_with(bytes, CsvOptions::new()).unwrap()
}

/// Unlike a real sample, this one may be of a few bytes.
fn sniff_with(bytes: impl AsRef<[u8]>, options: CsvOptions) -> Result<Sniffed> {
    let bytes = bytes.as_ref().to_vec();
    let sampled = options.0.sample_bytes.unwrap_or(usize::MAX).min(bytes.len());
    let head = FileHead { bytes: &bytes[..sampled], is_whole: sampled == bytes.len() };
    let (table, report) = Table::sniff(&[("f.csv", head)], &options.0)?;
    Ok(Sniffed { bytes, table, report })
}

impl Sniffed {
    /// Each row's cells, from parts of `size` bytes that arrive as `FileParts` sends them.
    fn cells(&self, path: &str, output: ReadMode, size: usize) -> Result<Vec<Vec<String>>> {
        let (task, mut rows) = (Task { table: self.table.clone(), output }, Vec::new());
        for start in (0..self.bytes.len()).step_by(size) {
            let end = start.saturating_add(size);
            let end = if end < self.bytes.len() { end as i64 } else { i64::MAX };
            let chunk = |section, bytes: &[u8]| {
                let (path, bytes) = (path.to_owned(), bytes.to_vec());
                Chunk { path, start: start as i64, end, section, bytes }
            };
            // An odd size cuts characters and line ends in two.
            let body = if start == 0 { &[][..] } else { &self.bytes[start..] };
            let again = if start == 0 { &[][..] } else { &self.bytes[..] };
            let chunks = std::iter::once(chunk(section::HEAD, &self.bytes))
                .chain(body.chunks(61).map(|bytes| chunk(section::BODY, bytes)))
                .chain(again.chunks(61).map(|bytes| chunk(section::AGAIN, bytes)));
            task.run(chunks, &mut |batch: RecordBatch| {
                let row = |row| batch.columns().iter().map(|column| cell(column, row)).collect();
                rows.extend((0..batch.num_rows()).map(row));
                Ok(())
            })?;
        }
        Ok(rows)
    }

    /// Such as `a|b: 1|x / 2|y`.
    fn read(&self) -> Result<String> {
        let names = Vec::from_iter(self.report.columns.iter().map(|column| &column.name[..]));
        let rows = self.cells("f.csv", ReadMode::Rows, usize::MAX)?;
        let rows = Vec::from_iter(rows.iter().map(|row| row.join("|")));
        Ok(format!("{}: {}", names.join("|"), rows.join(" / ")))
    }

    /// The message of the note of this kind, or nothing.
    fn note(&self, kind: NoteKind) -> &str {
        self.report.notes.iter().find(|note| note.kind == kind).map_or("", |note| &note.message)
    }
}

fn cell(column: &dyn Array, row: usize) -> String {
    match column.data_type() {
        _ if column.is_null(row) => "null".to_owned(),
        Arrow::Utf8 => column.as_string::<i32>().value(row).to_owned(),
        Arrow::Boolean => column.as_boolean().value(row).to_string(),
        Arrow::Int64 => column.as_primitive::<Int64Type>().value(row).to_string(),
        Arrow::Float64 => format!("{:?}", column.as_primitive::<Float64Type>().value(row)),
        Arrow::Decimal128(..) => column.as_primitive::<Decimal128Type>().value_as_string(row),
        Arrow::Date32 => {
            column.as_primitive::<Date32Type>().value_as_date(row).unwrap().to_string()
        }
        _ => {
            let times = column.as_primitive::<TimestampMicrosecondType>();
            times.value_as_datetime(row).unwrap().to_string()
        }
    }
}

#[track_caller]
fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in {text:?}");
}

/// Why a file can't be sniffed, or else why it can't be read.
fn failure(bytes: impl AsRef<[u8]>, options: CsvOptions) -> String {
    let outcome = sniff_with(bytes, options).and_then(|file| file.read());
    outcome.map_or_else(|error| format!("{error:#}"), |table| format!("it gave {table}"))
}

/// Reports every case that is wrong, and not just the first. A case is its input, what it gave and
/// what it should give.
#[track_caller]
fn assert_all<'a>(
    cases: impl IntoIterator<Item = (&'a str, String, &'a str)>,
    is_right: fn(&str, &str) -> bool,
) {
    let wrong = cases.into_iter().filter(|(_, found, wanted)| !is_right(found, wanted));
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong:#?}");
}
