//! The worker's side: parses the chunks of bytes that the JVM's `FileParts` sends into Arrow
//! batches.

use std::iter::{self, Peekable};

use anyhow::{Context, Result, bail};
use arrow_array::RecordBatch;
use serde::{Deserialize, Serialize};

use super::fields::field_type::FieldType;
use super::layout::file_layout::{Layout, Rejection};
use super::part::{FilePart, ReadOutcome, line_at};
use super::records::record::FileHead;
use super::report::excerpt;
use super::table::Table;
use super::values::batch::Batch;
use super::values::parser::FieldValue;
use crate::types::SparkType;
use crate::worker::{Absent, Entry, FUNCTIONS, Factory, Rows, flow_kernel, produce};

/// As in `FileParts`. A part's sections come in this order, and only when they are asked for.
pub(super) mod section {
    /// One chunk, the first of the file.
    pub(in crate::sniff) const HEAD: i32 = 0;
    /// From the part's start, to well beyond its end.
    pub(in crate::sniff) const BODY: i32 = 1;
    /// The file again from its start, in order to count the lines before an error.
    pub(in crate::sniff) const AGAIN: i32 = 2;
}

/// The size of every chunk but the last of a section.
pub(super) const CHUNK_BYTES: usize = 1 << 20;

/// One input row of the task: some bytes of a file, with the byte range of the part that they are
/// for.
#[derive(SparkType)]
pub(super) struct Chunk {
    pub(super) path: String,
    pub(super) start: i64,
    pub(super) end: i64,
    pub(super) section: i32,
    pub(super) bytes: Vec<u8>,
}

/// What a job produces from the files.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum ReadMode {
    /// The columns, and then the path if the options ask for it.
    Rows,
    /// The text of each row.
    Lines,
    /// Path, the part's start, line, reason and text. Each part ends with a row that has no reason,
    /// and the line at which the next part starts to count.
    Rejected,
}

/// The state that the driver sends to each worker.
#[derive(Serialize, Deserialize)]
pub(super) struct Task {
    pub(super) table: Table,
    pub(super) output: ReadMode,
}

#[linkme::distributed_slice(FUNCTIONS)]
pub(super) static READ: Entry = Entry {
    name: "sniff_csv",
    file: file!(),
    line: line!(),
    scope: || module_path!(),
    version: Some(env!("CARGO_PKG_VERSION")),
    mark: "",
    factory: Factory::Flow(|setup| {
        let task: Task = setup.state()?;
        flow_kernel(move |flow| {
            flow.each_group(|Absent, chunks: Rows<Chunk>, Absent, out| {
                task.run(chunks, &mut |batch: RecordBatch| produce(batch, out))
            })
        })
    }),
};

type Emit<'a> = &'a mut dyn FnMut(RecordBatch) -> Result<()>;

fn bytes_of(
    chunks: &mut Peekable<impl Iterator<Item = Chunk>>,
    section: i32,
) -> impl Iterator<Item = Vec<u8>> {
    iter::from_fn(move || chunks.next_if(|chunk| chunk.section == section).map(|chunk| chunk.bytes))
}

impl Task {
    pub(super) fn kinds(&self) -> Vec<FieldType> {
        const LONG: FieldType = FieldType::Integer { bits: 64 };
        let path = self.table.options.file_column.as_ref().map(|_| FieldType::Text);
        match self.output {
            ReadMode::Rows => self.table.columns.iter().map(|c| c.kind).chain(path).collect(),
            ReadMode::Lines => vec![FieldType::Text],
            ReadMode::Rejected => {
                vec![FieldType::Text, LONG, LONG, FieldType::Text, FieldType::Text]
            }
        }
    }

    /// A partition is any number of whole files, or one part of a file.
    pub(super) fn run(&self, chunks: impl Iterator<Item = Chunk>, emit: Emit) -> Result<()> {
        let (mut chunks, mut batch) = (chunks.peekable(), Batch::new(&self.kinds())?);
        while let Some(first) = chunks.find(|chunk| chunk.section == section::HEAD) {
            let is_whole_file = (first.start, first.end) == (0, i64::MAX);
            let head = FileHead { bytes: &first.bytes, is_whole: first.bytes.len() < CHUNK_BYTES };
            let layout = self.table.layout(&first.path, head).context(first.path.clone())?;
            if let Some(layout) = layout {
                self.read(first, &layout, &mut chunks, &mut batch, emit)?;
            }
            if !is_whole_file {
                break;
            }
        }
        emit(batch.take()?)
    }

    /// Parses one file or part into `batch`, and emits that whenever it is full. A row that can't
    /// be read fails the task with its line number, unless the options set it aside.
    fn read(
        &self,
        Chunk { path, start, end, bytes: head, .. }: Chunk,
        layout: &Layout,
        chunks: &mut Peekable<impl Iterator<Item = Chunk>>,
        batch: &mut Batch,
        emit: Emit,
    ) -> Result<()> {
        let Self { table, output } = self;
        if *output == ReadMode::Lines && !table.is_text && !table.has_lines_like(layout) {
            bail!("{path}: {}", Table::UNLIKE_LINES);
        }
        // The body of a file's first part goes on from its head.
        let body = (start == 0).then_some(head).into_iter().chain(bytes_of(chunks, section::BODY));
        let range = start as u64..end as u64;
        let mut part = FilePart::open(table, layout, range, body, *output != ReadMode::Lines)
            .context(path.clone())?;
        let rejected = |line: u64| {
            [
                (FieldValue::Text, &path[..]),
                (FieldValue::Long(start), ""),
                (FieldValue::Long(line as i64), ""),
            ]
        };
        let problem = loop {
            match (part.next(), output) {
                (ReadOutcome::Row, ReadMode::Rows) => batch.push(self.row(&part, &path)),
                (ReadOutcome::Row, ReadMode::Lines) => {
                    batch.push([(FieldValue::Text, &part.record.without_quote_padding()[..])])
                }
                (ReadOutcome::Row, ReadMode::Rejected) => {}
                (ReadOutcome::Rejection(Rejection { reason, .. }), ReadMode::Rejected) => {
                    let why =
                        [(FieldValue::Text, &reason[..]), (FieldValue::Text, &part.record.raw[..])];
                    batch.push(rejected(part.record.position.line).into_iter().chain(why));
                }
                (ReadOutcome::Rejection(_), _) if table.options.set_aside => {}
                (ReadOutcome::Rejection(rejection), _) => {
                    break self.explain(rejection, &part.record.raw);
                }
                (ReadOutcome::Broken(why), _) => break why.to_owned(),
                (ReadOutcome::End, ReadMode::Rejected) => {
                    batch
                        .push(rejected(part.line()).into_iter().chain([(FieldValue::Null, ""); 2]));
                    return Ok(());
                }
                (ReadOutcome::End, _) => return Ok(()),
            }
            if batch.is_full() {
                emit(batch.take()?)?;
            }
        };
        let mut position = part.record.position;
        drop(part);
        if start > 0 {
            bytes_of(chunks, section::BODY).for_each(drop);
            position.line =
                line_at(position.offset, bytes_of(chunks, section::AGAIN), table, layout)?;
        }
        bail!("{path}, line {}: {problem}", position.line)
    }

    fn row<'a>(
        &self,
        part: &'a FilePart,
        path: &'a str,
    ) -> impl Iterator<Item = (FieldValue, &'a str)> {
        let keeps_padding = self.table.options.keep_padding;
        let cell = move |(&value, field): (&FieldValue, &Option<usize>)| match (value, *field) {
            (FieldValue::Text, Some(index)) if keeps_padding => (value, part.record.padded(index)),
            (FieldValue::Text, Some(index)) => (value, part.record.field(index)),
            _ => (value, ""),
        };
        part.values.iter().zip(&part.fields).map(cell).chain([(FieldValue::Text, path)])
    }

    fn explain(&self, Rejection { reason, remedy }: Rejection, raw: &str) -> String {
        let aside = if self.table.is_text { "" } else { ", or use `set_aside`" };
        format!("{reason}\n  the line is {:?}\n  fix it, {remedy}{aside}", excerpt(raw))
    }
}
