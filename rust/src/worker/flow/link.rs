//! Fetches the input of a running flow function from the executor, and sends its output.
//! `FlowRunner.scala` is the other side.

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
use crate::worker::channel::{Channel, OutgoingBatch};
use crate::worker::exit::exit;
use crate::worker::setup::Setup;

/// The executor could not read the next row. It keeps that error, and reports it in place of ours.
#[derive(Debug)]
pub(super) struct InputFailed;

impl fmt::Display for InputFailed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("its input failed")
    }
}

/// The schema of the keys, or of one side's rows, in each form that is needed.
pub struct RowSchema {
    pub(super) schema: StructType,
    pub(super) arrow: SchemaRef,
    types: Vec<ArrowType>,
}

impl RowSchema {
    fn new(row: &DataType) -> crate::Result<Self> {
        let DataType::Struct(schema) = row else {
            return Err(Error::internal("the type of a row is not a struct"));
        };
        let (arrow, types) = (Arc::new(schema.to_arrow()?), schema.arrow_types()?);
        Ok(Self { schema: schema.clone(), arrow, types })
    }
}

/// A decoded message of input. Its groups are complete, except perhaps the last.
pub(super) struct Page {
    pub(super) keys: Decoded,
    pub(super) sides: Vec<SideRows>,
}

/// The rows of one side of a page. A side is an input of the function; a cogroup has two.
pub(super) struct SideRows {
    pub(super) rows: Decoded,
    /// The index at which each group ends.
    pub(super) ends: Vec<usize>,
    /// Whether the last group may have more rows.
    pub(super) has_more: bool,
}

/// A running function's description, and its conversation with the executor.
pub struct FlowLink {
    pub(super) setup: Setup<'static>,
    pub(super) keys: RowSchema,
    pub(super) sides: Vec<RowSchema>,
    pub(super) max_rows: usize,
    pub(super) max_bytes: usize,
    /// A union of `flow_mode` flags.
    mode: i32,
    channel: RefCell<Channel>,
    /// It identifies the current group, so that an iterator can tell that it has outlived its own.
    pub(super) groups_ended: Cell<u64>,
    pub(super) pages_read: Cell<u64>,
    /// The message, such as `EndTask`, that came in place of the answer that the function awaited.
    interruption: RefCell<Option<Buffer>>,
}

impl FlowLink {
    pub(super) fn open(spec: &FlowSpec<'_>, channel: &Channel) -> crate::Result<Self> {
        let setup = Setup::new(&spec.function)?.without_state();
        let mut columns = setup.arguments.iter().map(RowSchema::new);
        Ok(Self {
            keys: columns.next().ok_or_else(|| Error::internal("a flow has no keys"))??,
            sides: columns.collect::<crate::Result<_>>()?,
            max_rows: spec.max_batch_rows,
            max_bytes: spec.max_batch_bytes as usize,
            mode: spec.mode,
            channel: channel.clone().into(),
            groups_ended: Cell::new(0),
            pages_read: Cell::new(0),
            interruption: RefCell::new(None),
            setup,
        })
    }

    pub(super) fn has_mode(&self, flag: i32) -> bool {
        self.mode & flag != 0
    }

    pub(super) fn end_group(&self) {
        self.groups_ended.set(self.groups_ended.get() + 1);
    }

    pub(super) fn take_interruption(&self) -> Option<Buffer> {
        self.interruption.take()
    }

    /// Skips the rest of the current group, and fetches the next groups, if there are any.
    pub(super) fn next_groups(&self) -> Result<Option<Page>> {
        Ok(Some(self.request_page(&WorkerMessage::NeedGroups)?).filter(|page| page.keys.rows > 0))
    }

    /// Fetches the next rows of the current group on one side.
    pub(super) fn more_rows(&self, side: usize) -> Result<SideRows> {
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
        self.pages_read.set(self.pages_read.get() + 1);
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
            Ok(SideRows { rows, ends: ends.collect(), has_more })
        });
        Ok(Page { keys, sides: sides.collect::<Result<_>>()? })
    }

    /// Sends output, split into batches within the limits. It fails if the executor wants no more.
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

    /// Fails the task from inside an iterator, which can't return an error. If the iterator just
    /// ended, the function would mistake part of its input for the whole.
    pub(super) fn fail(&self, error: anyhow::Error) -> ! {
        let Err(failure) = self.setup.run_user_code::<Infallible>(|| Err(error));
        let mut prepared = self.channel.borrow_mut().set_failure(&failure);
        // The executor ends the task, and then kills this worker.
        while prepared.is_ok() {
            self.round_trip();
            let ended = WorkerMessage::TaskEnded { has_panicked: false, accumulators: Vec::new() };
            prepared = self.channel.borrow_mut().set_reply(&ended).map_err(std::io::Error::other);
        }
        exit(prepared)
    }

    /// Sends the reply that is in the channel, and waits for the executor's next message.
    fn round_trip(&self) -> Buffer {
        let mut channel = self.channel.borrow_mut();
        let message = channel.send().and_then(|()| channel.receive());
        message.unwrap_or_else(|error| exit(Err(error)))
    }
}

pub(super) fn bytes_in(columns: &[ArrayRef]) -> usize {
    columns.iter().map(|column| column.to_data().get_slice_memory_size().unwrap_or(0)).sum()
}
