//! Runs Rust code for an executor. The app's own binary becomes a worker before its `main` starts.
//!
//! Nothing here touches the bridge: a worker knows only the executor at the other end of its pipes.

mod aggregate;
mod batch;
pub(crate) mod cache;
mod channel;
mod crash;
mod debug;
mod failure;
pub(crate) mod files;
mod flow;
mod function;
mod mailbox;
mod program;
pub(crate) mod registry;
mod serve;
pub(crate) mod shared;
mod start;
pub(crate) mod task;

pub use aggregate::States;
pub use batch::{Batch, Returned, VectorArgument, VectorResult, enter_runtime};
pub use flow::{Absent, Batches, Eager, Expanded, Flow, FromRow, Input, Lazy, Many, Produced};
pub(crate) use flow::{Calls, Invocation, Results};
pub use flow::{Rows, TryLazy, flow_kernel, produce};
pub use function::{Kernel, Setup};
pub use registry::{Entry, FUNCTIONS, Factory};
