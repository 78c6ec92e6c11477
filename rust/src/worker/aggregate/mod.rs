//! Runs aggregates: for one group at a time, or for a table of groups.
//!
//! A bundle is any number of one group's stored states, each after its length.

mod keys;
mod table;

use std::collections::HashMap;

use anyhow::bail;
use arrow_array::ArrayRef;
use arrow_array::cast::AsArray;
use arrow_buffer::{Buffer, NullBuffer};
use arrow_schema::DataType as ArrowType;

use super::channel::{Channel, OutgoingBatch};
use super::failure::Failure;
use super::{Batch, Kernel, Setup};
use crate::Error;
use crate::protocol::OutgoingPayload;
use crate::protocol::aggregate::{AggregateReply, AggregateRequest};
use crate::protocol::function::FunctionSpec;
use crate::protocol::worker::WorkerMessage;
use crate::types::{DataType, wire};

use table::Table;

/// Prepares an aggregate.
pub(super) type StatesFactory = fn(&Setup) -> anyhow::Result<Box<dyn States>>;

/// Looks up an aggregate's factory by its key. It is passed in, since the registry uses this module.
type FindFactory = fn(&str) -> crate::Result<StatesFactory>;

/// What the present task has open, by slot.
pub(super) struct Aggregations {
    find_factory: FindFactory,
    aggregates: HashMap<i32, Aggregate>,
    tables: HashMap<i32, Table>,
}

impl Aggregations {
    pub(super) fn new(find_factory: FindFactory) -> Self {
        Self { find_factory, aggregates: HashMap::new(), tables: HashMap::new() }
    }

    pub(super) fn close(&mut self, slot: i32) {
        self.aggregates.remove(&slot);
        self.tables.remove(&slot);
    }

    /// Handles a request that was decoded from `message`, and leaves the reply in `out`.
    pub(super) fn answer(
        &mut self,
        slot: i32,
        request: AggregateRequest<'_>,
        message: &Buffer,
        out: &mut Channel,
    ) -> Result<(), Failure> {
        match (request, self.aggregates.get_mut(&slot), self.tables.get_mut(&slot)) {
            (AggregateRequest::OpenAggregate { function }, ..) => {
                self.aggregates.insert(slot, Aggregate::open(&function, self.find_factory)?);
                Ok(reply(out, AggregateReply::Opened)?)
            }
            (AggregateRequest::OpenGroups { spec }, ..) => {
                self.tables.insert(slot, Table::open(spec, self.find_factory)?);
                Ok(reply(out, AggregateReply::Opened)?)
            }
            (AggregateRequest::Fold { wants_value, bundle, rows }, Some(aggregate), _) => {
                aggregate.fold(bundle, rows.share(message), wants_value, out)
            }
            (AggregateRequest::Absorb { rows }, _, Some(table)) => {
                table.absorb(rows.map(|rows| rows.share(message)).unwrap_or_default(), out)
            }
            (AggregateRequest::Drain, _, Some(table)) => table.drain(out),
            _ => Err(Error::internal(format!("slot {slot} has no such aggregate open")).into()),
        }
    }
}

fn reply(out: &mut Channel, reply: AggregateReply<'_>) -> crate::Result<()> {
    out.set_reply(&WorkerMessage::Aggregated { reply })
}

/// One aggregator's state for each of some groups, which are numbered from 0.
pub trait States {
    /// Adds zero states, or drops the last ones, until there are `groups`.
    fn grow(&mut self, groups: usize);

    /// Adds a group whose state is the merge of a bundle.
    fn push_merged(&mut self, bundle: &[u8]) -> anyhow::Result<()>;

    /// Gives each row that is valid in `passing` to the group that `groups` names for it.
    fn update(
        &mut self,
        arguments: &[ArrayRef],
        passing: Option<&NullBuffer>,
        groups: &[u32],
    ) -> anyhow::Result<()>;

    /// Appends a group's state in its stored form.
    fn store(&self, group: usize, out: &mut Vec<u8>) -> anyhow::Result<()>;

    /// About how much memory the states take. It reads them all.
    fn estimate_bytes(&self) -> anyhow::Result<usize>;

    /// Gives each group's value, and leaves no group.
    fn finish(&mut self) -> anyhow::Result<ArrayRef>;
}

/// As a scalar function, an aggregate takes a group's bundle and gives its value.
impl Kernel for Box<dyn States> {
    fn call(&mut self, batch: &Batch<'_>) -> anyhow::Result<ArrayRef> {
        let Some(bundles) = batch.args.first().and_then(|array| array.as_binary_opt::<i32>())
        else {
            bail!("it is an aggregate, and no scalar function");
        };
        bundles.iter().try_for_each(|bundle| self.push_merged(bundle.unwrap_or_default()))?;
        self.finish()
    }
}

/// An aggregate that is ready to run, until the task ends.
struct Aggregate {
    setup: Setup<'static>,
    arguments: Vec<ArrowType>,
    states: Box<dyn States>,
}

impl Aggregate {
    fn open(function: &FunctionSpec<'_>, find_factory: FindFactory) -> Result<Self, Failure> {
        let setup = Setup::new(function)?;
        let make = find_factory(function.signature.key)?;
        let states = setup.guarded(|| make(&setup))?;
        let arguments: crate::Result<_> = setup.arguments.iter().map(DataType::to_arrow).collect();
        Ok(Self { arguments: arguments?, setup: setup.without_state(), states })
    }

    fn run<T>(
        &mut self,
        step: impl FnOnce(&mut dyn States) -> anyhow::Result<T>,
    ) -> Result<T, Failure> {
        self.setup.guarded(|| step(self.states.as_mut()))
    }

    /// Makes one state of a bundle and a batch of rows. Replies with that state, and with its value
    /// if that is wanted.
    fn fold(
        &mut self,
        bundle: &[u8],
        batch: Buffer,
        wants_value: bool,
        out: &mut Channel,
    ) -> Result<(), Failure> {
        let (rows, arguments) = wire::decode(batch, &self.arguments)?;
        self.run(|states| {
            states.push_merged(bundle)?;
            states.update(&arguments, None, &vec![0; rows])?;
            let mut stored = Vec::new();
            states.store(0, &mut stored)?;
            let value = wants_value.then(|| states.finish()).transpose()?;
            states.grow(0);
            let batch = OutgoingBatch(1, value.as_slice());
            let value = wants_value.then_some(OutgoingPayload(&batch));
            Ok(reply(out, AggregateReply::Folded { state: &stored, value })?)
        })
    }
}
