//! `map_groups_with_state` and `flat_map_groups_with_state`: how the driver plans them, and how a
//! worker runs them.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{GroupState, GroupStateTimeout, stateful_call};
use crate::bridge::Term;
use crate::codec::stored::Storage;
use crate::protocol::Decode;
use crate::sql::Dataset;
use crate::streaming::OutputMode;
use crate::types::SparkType;
use crate::udf::code::Code;
use crate::udf::partitions::function::is_list;
use crate::udf::partitions::{KeyValueGroupedDataset, Rows, Several};
use crate::udf::registered::Registered;
use crate::worker::{CallOutput, Calls, Factory, Flow, flow_kernel};
use crate::{Error, Result, scala_api};

/// A function of each key's new rows and of a state that Spark keeps for that key. Put
/// [`#[udf]`](macro@crate::udf) on the impl.
///
/// The value travels by serde. The [module's guide](super) has an example.
pub trait StatefulFunction:
    Serialize + DeserializeOwned + Registered<FunctionKind> + 'static
{
    /// The groups' key.
    type Key: SparkType;
    /// One row.
    type Input: SparkType;
    /// What is kept for a key from one batch to the next.
    type State: Serialize + DeserializeOwned;
    /// One row for `map_groups_with_state`, or a `Vec` of them for `flat_map_groups_with_state`.
    type Output: SparkType;

    /// Runs in each batch for each key that has rows, and then for each key that times out.
    fn call(
        &self,
        key: Self::Key,
        rows: Rows<Self::Input>,
        state: &mut GroupState<Self::State>,
    ) -> anyhow::Result<Self::Output>;
}

/// The marker for `#[udf] impl StatefulFunction`.
#[derive(Debug)]
pub struct FunctionKind;

impl FunctionKind {
    /// Returns the factory with which a worker instantiates `F`.
    pub const fn factory<F: StatefulFunction>() -> Factory {
        Factory::Flow(|setup| {
            let (function, storage) = (setup.state::<F>()?, setup.storage);
            flow_kernel(move |flow| serve(&function, storage, flow))
        })
    }
}

/// Runs the function in a worker: for each key it decodes the state, calls the function, and
/// reports the new state.
fn serve<F: StatefulFunction>(function: &F, storage: Storage, flow: &Flow) -> anyhow::Result<()> {
    let timeout = GroupStateTimeout::ALL[usize::from(u8::from_bytes(&flow.request)?)];
    let (calls, mut results) = (Calls::new(flow), CallOutput::new(flow)?);
    while let Some(mut call) = results.next_call(&calls)? {
        let mut state = GroupState::new(call.arguments()?, timeout, storage)?;
        results.push(function.call(call.key()?, call.rows(0)?, &mut state)?)?;
        state.report(&calls, storage)?;
    }
    Ok(())
}

impl<K: SparkType, T: SparkType> KeyValueGroupedDataset<K, T> {
    /// One row for each call of `function`. The query's output mode must be `Update`.
    #[track_caller]
    pub fn map_groups_with_state<F: StatefulFunction<Key = K, Input = T>>(
        &self,
        function: F,
        timeout: GroupStateTimeout,
    ) -> Result<Dataset<F::Output>> {
        self.with_group_state(&function, false, None, timeout)
    }

    /// All the rows of each call of `function`. `mode` is the query's output mode, `Append` or
    /// `Update`.
    #[track_caller]
    pub fn flat_map_groups_with_state<F: StatefulFunction<Key = K, Input = T, Output: Several>>(
        &self,
        function: F,
        mode: OutputMode,
        timeout: GroupStateTimeout,
    ) -> Result<Dataset<<F::Output as Several>::Row>> {
        if mode == OutputMode::Complete {
            let message =
                "a function with state can't give `Complete` output; use `Append` or `Update`";
            return Err(Error::invalid(message).at_caller());
        }
        self.with_group_state(&function, is_list::<F::Output>(), Some(mode), timeout)
    }

    #[track_caller]
    fn with_group_state<F: StatefulFunction, U: SparkType>(
        &self,
        function: &F,
        is_list: bool,
        mode: Option<OutputMode>,
        timeout: GroupStateTimeout,
    ) -> Result<Dataset<U>> {
        let code = Code::new(F::entry(), function);
        let call = stateful_call::<F::Output, U>(code, is_list, vec![timeout as u8]);
        let timeout = format!("{timeout:?}");
        let timeout =
            Term::call_static("org.apache.spark.sql.streaming.GroupStateTimeout", &timeout, ());
        let (session, groups) = self.parts();
        let args = (call, groups, mode.map(OutputMode::name), timeout);
        let frame = Term::call_static(scala_api::STATEFUL_FUNCTIONS, "plan", args);
        session.frame(&frame).map(Dataset::new)
    }
}
