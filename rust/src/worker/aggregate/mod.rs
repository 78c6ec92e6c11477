//! Runs aggregates, either in a hash table that finds the groups itself, or as a fold over groups
//! and window frames that the executor has found.
//!
//! A *bundle* is any number of one group's serialised states, each preceded by its length.

mod aggregations;
mod common;
mod fold;
mod keys;
mod table;

use anyhow::bail;
use arrow_array::ArrayRef;
use arrow_array::cast::AsArray;
use arrow_buffer::NullBuffer;
use arrow_schema::DataType as ArrowType;

use super::failure::Failure;
use super::{Batch, Kernel, Setup};
use crate::protocol::function::FunctionSpec;
use crate::types::DataType;

pub(super) use aggregations::Aggregations;
pub(crate) use fold::{Fold, StepOutput};

/// Prepares an aggregate.
pub(super) type StatesFactory = fn(&Setup) -> anyhow::Result<Box<dyn States>>;

/// Looks up an aggregate's factory by its key. It is passed in, since the registry uses this module.
type FindFactory = fn(&str) -> crate::Result<StatesFactory>;

/// One aggregator's state for each of some groups, which are numbered from 0.
pub trait States {
    /// Adds zero states, or drops the last ones, until there are `groups`.
    fn resize(&mut self, groups: usize);

    /// Adds a group whose state is the merge of a bundle.
    fn push_merged(&mut self, bundle: &[u8]) -> anyhow::Result<()>;

    /// Updates the state of group `groups[i]` with row `i`, for each row that is valid in `passing`.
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

    /// Returns each group's value, and removes all groups.
    fn finish(&mut self) -> anyhow::Result<ArrayRef>;

    /// Runs a fold's next steps, on a state that belongs to no group.
    fn fold(&mut self, fold: &mut Fold) -> anyhow::Result<()>;

    /// Returns the values that `fold` has produced since the last call, even if it then failed.
    fn take_values(&mut self) -> anyhow::Result<ArrayRef>;
}

/// As a scalar function, an aggregate takes a group's bundle and gives its value.
impl Kernel for Box<dyn States> {
    fn call(&mut self, batch: &Batch<'_>) -> anyhow::Result<ArrayRef> {
        let Some(bundles) = batch.args.first().and_then(|array| array.as_binary_opt::<i32>())
        else {
            bail!("it is an aggregate, not a scalar function");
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
    /// The fold whose results did not fit into one reply, or whose error is still to be reported.
    unfinished: Option<Fold>,
}

impl Aggregate {
    fn open(function: &FunctionSpec<'_>, find_factory: FindFactory) -> Result<Self, Failure> {
        let setup = Setup::new(function)?;
        let make = find_factory(function.signature.key)?;
        let states = setup.run_user_code(|| make(&setup))?;
        let arguments: crate::Result<_> = setup.arguments.iter().map(DataType::to_arrow).collect();
        Ok(Self { arguments: arguments?, setup: setup.without_state(), states, unfinished: None })
    }

    /// Runs the user's code, so that an error or a panic names the aggregate.
    fn run<T>(
        &mut self,
        step: impl FnOnce(&mut dyn States) -> anyhow::Result<T>,
    ) -> Result<T, Failure> {
        self.setup.run_user_code(|| step(self.states.as_mut()))
    }
}
