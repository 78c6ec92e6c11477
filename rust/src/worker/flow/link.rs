//! A running function's exchange with the executor. `FlowRunner.scala` is the other end.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;
use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use anyhow::{Result, bail};
use arrow_array::cast::AsArray;
use arrow_array::types::Int32Type;
use arrow_array::{Array, ArrayRef};
use arrow_buffer::Buffer;
use arrow_schema::{DataType as ArrowType, SchemaRef};

use crate::Error;
use crate::frame::Reader;
use crate::types::batches::Decoded;
use crate::types::{DataType, StructType, wire};
use crate::worker::Setup;
use crate::worker::channel::{Channel, Message, kind};

/// Flags that say how results become columns, as in `FlowCall`.
pub(crate) mod mode {
    /// A result is a struct, and each of its fields is a column.
    pub(crate) const FIELDS: i32 = 1;
    /// A result is a list, and each of its elements is a row.
    pub(crate) const ELEMENTS: i32 = 2;
    /// An input row that gives no rows gives one of nulls.
    pub(crate) const OUTER: i32 = 4;
    /// A batch may have columns that are not wanted.
    pub(crate) const PRUNED: i32 = 8;
}

/// In place of a side, asks for the groups after the present one.
const NEXT_GROUPS: i32 = -1;

const PART_HEADER_BYTES: usize = 16;

/// The executor could not read the next row. It keeps that error, and reports it in place of ours.
#[derive(Debug)]
pub(super) struct InputFailed;

impl fmt::Display for InputFailed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("its input failed")
    }
}

/// The columns of the keys, or of one side's rows.
pub struct Columns {
    pub(super) schema: StructType,
    pub(super) arrow: SchemaRef,
    types: Vec<ArrowType>,
}

impl Columns {
    fn new(row: &DataType) -> crate::Result<Self> {
        let DataType::Struct(schema) = row else {
            return Err(Error::internal("a row is no struct"));
        };
        let (arrow, types) = (Arc::new(schema.to_arrow()?), schema.arrow_types()?);
        Ok(Self { schema: schema.clone(), arrow, types })
    }
}

/// One message of input: whole groups, but for the last, which may go on.
pub(super) struct Page {
    pub(super) keys: Decoded,
    pub(super) sides: Vec<Part>,
}

/// One side of a page.
pub(super) struct Part {
    pub(super) rows: Decoded,
    /// Where each group ends.
    pub(super) ends: Vec<usize>,
    /// Whether the last group may have more rows.
    pub(super) is_open: bool,
}

pub(super) struct Link {
    pub(super) setup: Setup<'static>,
    pub(super) keys: Columns,
    pub(super) sides: Vec<Columns>,
    pub(super) max_rows: usize,
    pub(super) max_bytes: usize,
    mode: i32,
    channel: RefCell<Channel>,
    /// Counts the groups that have ended.
    pub(super) group: Cell<u64>,
    /// Counts the messages of input.
    pub(super) pages: Cell<u64>,
    interruption: RefCell<Option<Message>>,
}

impl Link {
    pub(super) fn open(
        setup: Setup<'static>,
        input: &mut Reader<'_>,
        channel: &Channel,
    ) -> crate::Result<Self> {
        let mut columns = setup.arguments.iter().map(Columns::new);
        Ok(Self {
            keys: columns.next().ok_or_else(|| Error::internal("a flow has no keys"))??,
            sides: columns.collect::<crate::Result<_>>()?,
            max_rows: input.count()?,
            max_bytes: input.long()? as usize,
            mode: input.int()?,
            channel: channel.clone().into(),
            group: Cell::new(0),
            pages: Cell::new(0),
            interruption: RefCell::new(None),
            setup,
        })
    }

    pub(super) fn has(&self, flag: i32) -> bool {
        self.mode & flag != 0
    }

    pub(super) fn end_group(&self) {
        self.group.set(self.group.get() + 1);
    }

    pub(super) fn take_interruption(&self) -> Option<Message> {
        self.interruption.take()
    }

    /// Skips what is left of the present group.
    pub(super) fn next_groups(&self) -> Result<Option<Page>> {
        Ok(Some(self.ask(NEXT_GROUPS)?).filter(|page| page.keys.rows > 0))
    }

    /// The next rows of the present group on one side.
    pub(super) fn more_rows(&self, side: usize) -> Result<Part> {
        Ok(self.ask(side as i32)?.sides.swap_remove(side))
    }

    fn ask(&self, side: i32) -> Result<Page> {
        self.channel.borrow_mut().answer(kind::MORE).int(side);
        let Message { kind: kind::BATCH, body, .. } = self.take_turn() else {
            bail!(Error::internal("a request for input was answered with none"));
        };
        Ok(self.read_page(body)?.0)
    }

    /// Gives the page at the start of `body`, and what follows it.
    pub(super) fn read_page(&self, mut body: Buffer) -> Result<(Page, Buffer)> {
        self.pages.set(self.pages.get() + 1);
        let mut part = |types: &[ArrowType]| {
            let mut header = Reader(&body);
            let (size, sequel) = (header.count()?, header.int()?);
            if sequel < 0 {
                bail!(InputFailed);
            }
            let (rows, columns) =
                wire::decode(body.slice_with_length(PART_HEADER_BYTES, size), types)?;
            body = body.slice(PART_HEADER_BYTES + size);
            anyhow::Ok((Decoded { rows, columns }, sequel > 0))
        };
        let ends = vec![ArrowType::Int32; self.sides.len()];
        let (mut keys, _) = part(&[&self.keys.types[..], &ends].concat())?;
        let ends = keys.columns.split_off(self.keys.types.len());
        let sides = self.sides.iter().zip(ends).map(|(side, ends)| {
            let (rows, is_open) = part(&side.types)?;
            let ends = ends.as_primitive::<Int32Type>().values().iter().map(|&end| end as usize);
            Ok(Part { rows, ends: ends.collect(), is_open })
        });
        let sides = sides.collect::<Result<_>>()?;
        Ok((Page { keys, sides }, body))
    }

    /// Sends output, cut to the limits. It fails if the executor wants no more.
    pub(super) fn send(&self, rows: usize, columns: &[ArrayRef]) -> Result<()> {
        let pieces = bytes_in(columns).div_ceil(self.max_bytes).max(1);
        let step = rows.div_ceil(pieces).clamp(1, self.max_rows);
        for start in (0..rows).step_by(step) {
            let count = step.min(rows - start);
            let piece: Vec<_> = columns.iter().map(|column| column.slice(start, count)).collect();
            if self.exchange(kind::MORE, |channel| channel.answer_batch(count, &piece))?.is_none() {
                bail!("its output is no longer wanted");
            }
        }
        Ok(())
    }

    /// Sends the answer that `write` makes, and gives the body of the next message. If that is not
    /// of the `expected` kind, the executor has done with the function, and this gives `None` from
    /// then on.
    pub(super) fn exchange(
        &self,
        expected: i32,
        write: impl FnOnce(&mut Channel) -> crate::Result<()>,
    ) -> crate::Result<Option<Buffer>> {
        if self.interruption.borrow().is_some() {
            return Ok(None);
        }
        write(&mut self.channel.borrow_mut())?;
        let message = self.take_turn();
        if message.kind == expected {
            return Ok(Some(message.body));
        }
        self.interruption.replace(Some(message));
        self.end_group();
        Ok(None)
    }

    /// Fails the task from inside an iterator, which has no way to say so. Were it to end instead,
    /// the function would take part of its input for the whole.
    pub(super) fn fail(&self, error: anyhow::Error) -> ! {
        let Err(failure) = self.setup.guarded::<Infallible>(|| Err(error));
        let _ = io::stdout().flush();
        self.channel.borrow_mut().answer(kind::FAILED).text(&failure.0);
        // The executor ends the task, and then kills this worker.
        loop {
            self.take_turn();
            self.channel.borrow_mut().answer(kind::DONE);
        }
    }

    fn take_turn(&self) -> Message {
        let mut channel = self.channel.borrow_mut();
        let message = channel.send().and_then(|()| channel.receive());
        message.unwrap_or_else(|error| crate::worker::start::exit(Err(error)))
    }
}

pub(super) fn bytes_in(columns: &[ArrayRef]) -> usize {
    columns.iter().map(|column| column.to_data().get_slice_memory_size().unwrap_or(0)).sum()
}
