//! Flow functions, which pull their input and return any number of rows: functions over partitions
//! and groups, table functions, data sources, and the functions of streaming operators.
//!
//! The whole function runs while the worker handles one `OpenFlow` message. When it needs input or
//! has a batch of output, it sends that as the reply and waits for the next message, so the two
//! sides still alternate.

mod calls;
mod input;
mod link;
mod output;
mod reduce;
mod run;
mod table;

pub(crate) use calls::{CallOutput, Calls, Invocation};
pub use input::{Absent, Batches, FromRow, Input, Rows};
pub use output::{Eager, Lazy, Many, Produced, TryLazy, produce};
pub use run::{Flow, flow_kernel};
pub(super) use run::{FlowCode, FlowKernel, OpenedFlow};
pub use table::Expanded;
