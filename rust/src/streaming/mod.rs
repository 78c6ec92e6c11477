//! Structured Streaming: queries over data that keeps arriving.
//!
#![doc = include_str!("../../../docs/streaming.md")]
#![doc = include_str!("../../../docs/kafka.md")]

mod batches;
pub(crate) mod foreach;
mod listener;
mod manager;
mod progress;
mod query;
mod reader;
pub mod state;
mod writer;

pub use foreach::ForeachWriter;
pub use listener::{ListenerHandle, QueryIdleEvent, QueryProgressEvent, QueryStartedEvent};
pub use listener::{QueryTerminatedEvent, StreamingQueryListener};
pub use manager::StreamingQueryManager;
pub use progress::{SinkProgress, SourceProgress, StateOperatorProgress};
pub use progress::{StreamingQueryProgress, StreamingQueryStatus};
pub use query::StreamingQuery;
pub use reader::DataStreamReader;
#[doc(no_inline)]
pub use state::{GroupState, GroupStateTimeout, ListState, MapState, StatefulFunction};
#[doc(no_inline)]
pub use state::{StatefulProcessor, StatefulProcessorHandle, StatefulProcessorWithInitialState};
#[doc(no_inline)]
pub use state::{TimeMode, Timers, ValueState};
pub use writer::{DataStreamWriter, OutputMode, Trigger};
