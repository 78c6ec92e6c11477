//! The driver's side of `transform_with_state`, which plans the call of a stateful processor.

use super::processor::{InitialKind, ProcessorKind};
use super::{StatefulProcessor, StatefulProcessorHandle, StatefulProcessorWithInitialState};
use super::{TimeMode, stateful_call};
use crate::bridge::Term;
use crate::codec::stored::Storage;
use crate::protocol::Encode;
use crate::sql::Dataset;
use crate::streaming::OutputMode;
use crate::types::SparkType;
use crate::udf::code::Code;
use crate::udf::partitions::KeyValueGroupedDataset;
use crate::udf::registered::Registered;
use crate::{Error, Result, scala_api};

impl<K: SparkType, T: SparkType> KeyValueGroupedDataset<K, T> {
    /// All the rows that `processor` gives. `mode` is the query's output mode. Needs Spark 4.0, and
    /// in a stream its RocksDB state store.
    #[track_caller]
    pub fn transform_with_state<P: StatefulProcessor<Key = K, Input = T>>(
        &self,
        processor: P,
        mode: OutputMode,
        time_mode: TimeMode,
    ) -> Result<Dataset<P::Output>> {
        let code = Code::new(<P as Registered<ProcessorKind>>::entry(), &processor);
        self.processed_by(&processor, code, mode, time_mode, None)
    }

    /// [`transform_with_state`](Self::transform_with_state), where the processor first gets the
    /// rows of `initial`, which is no stream. A query that resumes does not get them again.
    #[track_caller]
    pub fn transform_with_initial_state<
        P: StatefulProcessorWithInitialState<Key = K, Input = T>,
    >(
        &self,
        processor: P,
        mode: OutputMode,
        time_mode: TimeMode,
        initial: &KeyValueGroupedDataset<K, P::InitialState>,
    ) -> Result<Dataset<P::Output>> {
        let code = Code::new(<P as Registered<InitialKind>>::entry(), &processor);
        self.processed_by(&processor, code, mode, time_mode, Some(initial.parts().1))
    }

    #[track_caller]
    fn processed_by<P: StatefulProcessor>(
        &self,
        processor: &P,
        code: Code,
        mode: OutputMode,
        time_mode: TimeMode,
        initial: Option<Term>,
    ) -> Result<Dataset<P::Output>> {
        let mut handle = StatefulProcessorHandle::new(time_mode.clone(), None, Storage::Query);
        if let Err(error) = processor.init(&mut handle).and_then(|state| processor.close(state)) {
            let message = format!("UDF `{}` failed at {}", code.name, code.location);
            return Err(Error::invalid(message).because(error).at_caller());
        }
        let call =
            stateful_call::<P::Output, P::Output>(code, false, time_mode.clock().to_bytes()?);
        let time_column = match &time_mode {
            TimeMode::EventTimeColumn(name) => Some(name.as_str()),
            _ => None,
        };
        let (session, groups) = self.parts();
        let variables = handle.into_declarations();
        let args = (call, groups, initial, variables, mode.name(), time_column);
        let frame = Term::call_static(scala_api::PROCESSORS, "plan", args);
        session.frame(&frame.since(4, 0, "transform_with_state")).map(Dataset::new)
    }
}
