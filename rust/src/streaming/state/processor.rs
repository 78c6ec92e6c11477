//! The processors of `transform_with_state`, and how a worker runs them.

use anyhow::{Result, bail};
use chrono::{DateTime, Utc};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::store::StateVariable;
use super::{BatchClock, StatefulProcessorHandle, TimeMode, Timers, instant};
use crate::codec::stored::Storage;
use crate::protocol::Decode;
use crate::protocol::streaming::{ProcessorCall, ProcessorClock, ProcessorEvent};
use crate::types::SparkType;
use crate::udf::partitions::Rows;
use crate::udf::registered::Registered;
use crate::worker::{CallOutput, Calls, Factory, Flow, Invocation, flow_kernel};

/// Handles each key's rows and timers, with any number of state variables. Put
/// [`#[udf]`](macro@crate::udf) on the impl. Needs Spark 4.0.
///
/// The value travels by serde. The [module's guide](super) has an example.
pub trait StatefulProcessor:
    Serialize + DeserializeOwned + Registered<ProcessorKind> + 'static
{
    /// The groups' key.
    type Key: SparkType;
    /// One row of input.
    type Input: SparkType;
    /// One row of output.
    type Output: SparkType;
    /// The state variables, and whatever else a task needs. Only what is in the variables is
    /// stored.
    type State;

    /// Declares the variables, the same ones each time. It runs once in the app, to learn them, and
    /// then in each task that has a key to handle.
    fn init(&self, handle: &mut StatefulProcessorHandle) -> Result<Self::State>;

    /// Runs in each batch for each key that has rows.
    fn handle_input_rows(
        &self,
        state: &mut Self::State,
        key: Self::Key,
        rows: Rows<Self::Input>,
        timers: &Timers,
    ) -> Result<Vec<Self::Output>>;

    /// Runs after a batch's rows, for each timer that is due. `expiry` is its time, rounded up to a
    /// millisecond. The timer is then removed.
    fn handle_expired_timer(
        &self,
        _state: &mut Self::State,
        _key: Self::Key,
        _expiry: DateTime<Utc>,
        _timers: &Timers,
    ) -> Result<Vec<Self::Output>> {
        Ok(Vec::new())
    }

    /// Ends what `init` began. A task that fails only drops the state.
    fn close(&self, _state: Self::State) -> Result<()> {
        Ok(())
    }
}

/// A processor whose state starts from a table. Put [`#[udf]`](macro@crate::udf) on this impl too.
///
/// The [module's guide](super) says more.
pub trait StatefulProcessorWithInitialState: StatefulProcessor + Registered<InitialKind> {
    /// One row of that table.
    type InitialState: SparkType;

    /// Runs for each of its rows, before the input of the query's first batch.
    fn handle_initial_state(
        &self,
        state: &mut Self::State,
        key: Self::Key,
        row: Self::InitialState,
        timers: &Timers,
    ) -> Result<()>;
}

/// The marker for `#[udf] impl StatefulProcessor`.
#[derive(Debug)]
pub struct ProcessorKind;

impl ProcessorKind {
    /// Returns the factory with which a worker instantiates `P`.
    pub const fn factory<P: StatefulProcessor>() -> Factory {
        Factory::Flow(|setup| {
            let (processor, storage) = (setup.state::<P>()?, setup.storage);
            flow_kernel(move |flow| {
                serve(&processor, storage, flow, |_, _, _| bail!("it has no initial state"))
            })
        })
    }
}

/// The marker for `#[udf] impl StatefulProcessorWithInitialState`.
#[derive(Debug)]
pub struct InitialKind;

impl InitialKind {
    /// Returns the factory with which a worker instantiates `P`.
    pub const fn factory<P: StatefulProcessorWithInitialState>() -> Factory {
        Factory::Flow(|setup| {
            let (processor, storage) = (setup.state::<P>()?, setup.storage);
            flow_kernel(move |flow| {
                serve(&processor, storage, flow, |state, call, timers| {
                    let Some(row) = call.rows(1)?.next() else { bail!("a call has no row") };
                    processor.handle_initial_state(state, call.key()?, row, timers)
                })
            })
        })
    }
}

/// Runs a processor in a worker: it calls the matching method for each request from the executor.
fn serve<P: StatefulProcessor>(
    processor: &P,
    storage: Storage,
    flow: &Flow,
    handle_initial: impl Fn(&mut P::State, &mut Invocation, &Timers) -> Result<()>,
) -> Result<()> {
    let time_mode = TimeMode::of(ProcessorClock::from_bytes(&flow.request)?);
    let (calls, mut results) = (Calls::new(flow), CallOutput::new(flow)?);
    let timers = StateVariable { name: "".into(), calls: Some(calls.clone()), storage };
    let timers = Some(timers).filter(|_| time_mode != TimeMode::None);

    let mut handle = StatefulProcessorHandle::new(time_mode, Some(calls.clone()), storage);
    let mut state = processor.init(&mut handle)?;
    while let Some(mut call) = results.next_call(&calls)? {
        let ProcessorCall::Handle { event, times, has_unchecked_maps } = call.arguments()? else {
            calls.leave();
            return processor.close(state);
        };
        let timers = Timers { variable: timers.clone(), clock: BatchClock::new(times)? };
        if has_unchecked_maps {
            handle.migrate_map_keys()?;
        }
        let rows = match event {
            ProcessorEvent::InputRows => {
                processor.handle_input_rows(&mut state, call.key()?, call.rows(0)?, &timers)?
            }
            ProcessorEvent::ExpiredTimer { expiry } => {
                let expiry = instant(expiry)?;
                processor.handle_expired_timer(&mut state, call.key()?, expiry, &timers)?
            }
            ProcessorEvent::InitialState => {
                handle_initial(&mut state, &mut call, &timers).map(|()| Vec::new())?
            }
        };
        rows.into_iter().try_for_each(|row| results.push(row))?;
    }
    Ok(())
}
