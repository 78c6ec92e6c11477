#![doc = include_str!("../../../../docs/streaming-state.md")]

mod function;
mod group_state;
mod handle;
mod processor;
mod store;
mod timers;
mod transform;
mod variables;

use chrono::{DateTime, Utc};
pub use function::StatefulFunction;
pub use group_state::{GroupState, GroupStateTimeout};
pub use handle::StatefulProcessorHandle;
pub use processor::{StatefulProcessor, StatefulProcessorWithInitialState};
pub use timers::{TimeMode, Timers};
pub use variables::{ListState, MapState, ValueState};

use crate::bridge::Term;
use crate::protocol::streaming::BatchTimes;
use crate::types::SparkType;
use crate::udf::code::Code;
use crate::udf::partitions::function::rows_of;
use crate::{Error, Result, scala_api};

pub(crate) mod kinds {
    pub use super::function::FunctionKind as StatefulFunction;
    pub use super::processor::InitialKind as StatefulProcessorWithInitialState;
    pub use super::processor::ProcessorKind as StatefulProcessor;
}

/// Builds the JVM's `StatefulCall` for `code`. The function returns an `R`, which is one `U`, or a
/// list of them if `is_list`.
fn stateful_call<R: SparkType, U: SparkType>(code: Code, is_list: bool, request: Vec<u8>) -> Term {
    let result = R::data_type();
    let (schema, mode) = rows_of::<U>(&result, is_list);
    let args = (code, result.to_json(), mode, request, schema.to_json());
    Term::call_static(scala_api::STATEFUL_FUNCTIONS, "call", args)
}

/// The times of the batch that a call belongs to.
#[derive(Clone, Copy, Debug)]
struct BatchClock {
    processing_time: DateTime<Utc>,
    watermark: Option<DateTime<Utc>>,
}

impl BatchClock {
    fn new(times: BatchTimes) -> Result<Self> {
        let (processing_time, watermark) = (instant(times.processing_time)?, times.watermark);
        Ok(Self { processing_time, watermark: instant(watermark).ok().filter(|_| watermark >= 0) })
    }
}

fn instant(millis: i64) -> Result<DateTime<Utc>> {
    DateTime::from_timestamp_millis(millis).ok_or_else(|| Error::internal("a time is out of range"))
}
