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

use super::channel::{Message, kind};
use super::serve::Failure;
use super::{Batch, Factory, Kernel, Setup};
use crate::Error;
use crate::frame::{Reader, Writer};
use crate::types::{DataType, wire};

use table::Table;

/// What the present task has open, by slot.
#[derive(Default)]
pub(super) struct Aggregations {
    aggregates: HashMap<i32, Aggregate>,
    tables: HashMap<i32, Table>,
}

impl Aggregations {
    pub(super) fn close(&mut self, slot: i32) {
        self.aggregates.remove(&slot);
        self.tables.remove(&slot);
    }

    pub(super) fn answer(&mut self, message: Message, out: &mut Writer) -> Result<(), Failure> {
        let Message { kind, slot, body } = message;
        match (kind, self.aggregates.get_mut(&slot), self.tables.get_mut(&slot)) {
            (kind::OPEN_AGGREGATE, ..) => {
                self.aggregates.insert(slot, Aggregate::open(&mut Reader(&body))?);
            }
            (kind::OPEN_GROUPS, ..) => {
                _ = self.tables.insert(slot, Table::open(&mut Reader(&body))?)
            }
            (kind::FOLD, Some(aggregate), _) => aggregate.fold(&body, out)?,
            (kind::ABSORB, _, Some(table)) => table.absorb(body, out)?,
            (kind::DRAIN, _, Some(table)) => table.drain(out)?,
            _ => Err(Error::internal(format!("slot {slot} has no aggregate for message {kind}")))?,
        }
        Ok(())
    }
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
    /// Reads what `RustFunction.write` wrote.
    fn open(input: &mut Reader<'_>) -> Result<Self, Failure> {
        let setup = Setup::read(input.bytes()?)?;
        let states = setup.guarded(|| match setup.entry.factory {
            Factory::Aggregate(make) => make(&setup),
            _ => bail!("it is no aggregate"),
        })?;
        let arguments: crate::Result<_> = setup.arguments.iter().map(DataType::to_arrow).collect();
        Ok(Self { arguments: arguments?, setup: setup.without_state(), states })
    }

    fn run<T>(
        &mut self,
        step: impl FnOnce(&mut dyn States) -> anyhow::Result<T>,
    ) -> Result<T, Failure> {
        self.setup.guarded(|| step(self.states.as_mut()))
    }

    /// Makes one state of a bundle and the rows after it, as `GroupFolder.fold` sends them. Answers
    /// with that state, and with its value if that is asked for.
    fn fold(&mut self, body: &Buffer, out: &mut Writer) -> Result<(), Failure> {
        let mut input = Reader(body);
        let (wants_value, bundle) = (input.byte()? != 0, input.bytes()?);
        let batch = body.slice(body.len() - input.0.len());
        let (rows, arguments) = wire::decode(batch, &self.arguments)?;
        self.run(|states| {
            states.push_merged(bundle)?;
            states.update(&arguments, None, &vec![0; rows])?;
            let mut stored = Vec::new();
            states.store(0, &mut stored)?;
            out.bytes(&stored);
            if wants_value {
                wire::encode(1, &[states.finish()?], out.as_vec())?;
            }
            states.grow(0);
            Ok(out.check_size()?)
        })
    }
}
