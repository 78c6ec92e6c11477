//! A running function's exchange with the executor. `FlowRunner.scala` is the other end.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use anyhow::{Result, bail};
use arrow_array::cast::AsArray;
use arrow_array::types::Int32Type;
use arrow_array::{Array, ArrayRef};
use arrow_buffer::Buffer;
use arrow_schema::{DataType as ArrowType, SchemaRef};

use crate::Error;
use crate::protocol::flow::{FlowSpec, InputPage, PageSide};
use crate::protocol::worker::{ExecutorMessage, WorkerMessage};
use crate::protocol::{Decode, IncomingPayload, OutgoingPayload};
use crate::types::batches::Decoded;
use crate::types::{DataType, StructType, wire};
use crate::worker::Setup;
use crate::worker::channel::{Channel, OutgoingBatch};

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
    interruption: RefCell<Option<Buffer>>,
}

impl Link {
    pub(super) fn open(spec: &FlowSpec<'_>, channel: &Channel) -> crate::Result<Self> {
        let setup = Setup::new(&spec.function)?.without_state();
        let mut columns = setup.arguments.iter().map(Columns::new);
        Ok(Self {
            keys: columns.next().ok_or_else(|| Error::internal("a flow has no keys"))??,
            sides: columns.collect::<crate::Result<_>>()?,
            max_rows: spec.max_batch_rows,
            max_bytes: spec.max_batch_bytes as usize,
            mode: spec.mode,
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

    pub(super) fn take_interruption(&self) -> Option<Buffer> {
        self.interruption.take()
    }

    /// Skips what is left of the present group.
    pub(super) fn next_groups(&self) -> Result<Option<Page>> {
        Ok(Some(self.request_page(&WorkerMessage::NeedGroups)?).filter(|page| page.keys.rows > 0))
    }

    /// The next rows of the present group on one side.
    pub(super) fn more_rows(&self, side: usize) -> Result<Part> {
        Ok(self.request_page(&WorkerMessage::NeedRows { side })?.sides.swap_remove(side))
    }

    fn request_page(&self, request: &WorkerMessage<'_>) -> Result<Page> {
        self.channel.borrow_mut().set_reply(request)?;
        let message = self.round_trip();
        let ExecutorMessage::Input { page } = ExecutorMessage::from_bytes(&message)? else {
            bail!(Error::internal("a request for input was answered with another message"));
        };
        self.read_page(page, &message)
    }

    /// Decodes the batches of a page. Their arrays share the memory of `message`.
    pub(super) fn read_page(&self, page: InputPage<'_>, message: &Buffer) -> Result<Page> {
        self.pages.set(self.pages.get() + 1);
        let decode = |batch: IncomingPayload<'_>, types: &[ArrowType]| {
            let (rows, columns) = wire::decode(batch.share(message), types)?;
            anyhow::Ok(Decoded { rows, columns })
        };
        let ends = vec![ArrowType::Int32; self.sides.len()];
        let mut keys = decode(page.groups, &[&self.keys.types[..], &ends].concat())?;
        let ends = keys.columns.split_off(self.keys.types.len());
        let sides = self.sides.iter().zip(page.sides).zip(ends).map(|((columns, side), ends)| {
            let PageSide::Rows { batch, has_more } = side else { bail!(InputFailed) };
            let ends = ends.as_primitive::<Int32Type>().values().iter().map(|&end| end as usize);
            let rows = decode(batch, &columns.types)?;
            Ok(Part { rows, ends: ends.collect(), is_open: has_more })
        });
        Ok(Page { keys, sides: sides.collect::<Result<_>>()? })
    }

    /// Sends output, cut to the limits. It fails if the executor wants no more.
    pub(super) fn send(&self, rows: usize, columns: &[ArrayRef]) -> Result<()> {
        let pieces = bytes_in(columns).div_ceil(self.max_bytes).max(1);
        let step = rows.div_ceil(pieces).clamp(1, self.max_rows);
        for start in (0..rows).step_by(step) {
            let count = step.min(rows - start);
            let piece: Vec<_> = columns.iter().map(|column| column.slice(start, count)).collect();
            let batch = OutgoingPayload(&OutgoingBatch(count, &piece));
            let resumed = self.exchange(&WorkerMessage::Output { batch }, |answer, _| {
                matches!(answer, ExecutorMessage::Resume).then_some(())
            })?;
            if resumed.is_none() {
                bail!("its output is no longer wanted");
            }
        }
        Ok(())
    }

    /// Sends `request`, and returns what `accept` makes of the executor's answer. If `accept` returns
    /// `None`, the executor has interrupted the function, and this returns `None` from then on.
    pub(super) fn exchange<T>(
        &self,
        request: &WorkerMessage<'_>,
        accept: impl FnOnce(ExecutorMessage<'_>, &Buffer) -> Option<T>,
    ) -> crate::Result<Option<T>> {
        if self.interruption.borrow().is_some() {
            return Ok(None);
        }
        self.channel.borrow_mut().set_reply(request)?;
        let message = self.round_trip();
        if let Some(accepted) = accept(ExecutorMessage::from_bytes(&message)?, &message) {
            return Ok(Some(accepted));
        }
        self.interruption.replace(Some(message));
        self.end_group();
        Ok(None)
    }

    /// Fails the task from inside an iterator, which has no way to say so. Were it to end instead,
    /// the function would take part of its input for the whole.
    pub(super) fn fail(&self, error: anyhow::Error) -> ! {
        let Err(failure) = self.setup.guarded::<Infallible>(|| Err(error));
        let mut prepared = self.channel.borrow_mut().set_failure(&failure);
        // The executor ends the task, and then kills this worker.
        while prepared.is_ok() {
            self.round_trip();
            let ended = WorkerMessage::TaskEnded { has_panicked: false, accumulators: Vec::new() };
            prepared = self.channel.borrow_mut().set_reply(&ended).map_err(std::io::Error::other);
        }
        crate::worker::start::exit(prepared)
    }

    /// Sends the reply that is in the channel, and waits for the executor's next message.
    fn round_trip(&self) -> Buffer {
        let mut channel = self.channel.borrow_mut();
        let message = channel.send().and_then(|()| channel.receive());
        message.unwrap_or_else(|error| crate::worker::start::exit(Err(error)))
    }
}

pub(super) fn bytes_in(columns: &[ArrayRef]) -> usize {
    columns.iter().map(|column| column.to_data().get_slice_memory_size().unwrap_or(0)).sum()
}
