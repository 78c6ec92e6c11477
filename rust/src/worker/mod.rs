//! Runs Rust code for an executor. The app's own binary becomes a worker before its `main` starts.
//!
//! Nothing here uses the bridge: a worker knows only the executor at the other end of its pipes.
//!
//! `start` takes over the process, and `serve` then answers the messages that arrive on the
//! `channel`. It looks each function up in the `registry`, and runs it as one of three kinds:
//! scalar functions in a `program`, an `aggregate`, or a `flow` function that pulls its own input.

mod aggregate;
mod batch;
pub(crate) mod cache;
mod channel;
mod crash;
mod debug;
mod exit;
mod failure;
pub(crate) mod files;
mod flow;
mod mailbox;
mod prepared;
mod program;
pub(crate) mod registry;
mod result_type;
mod scalar;
mod serve;
mod setup;
pub(crate) mod shared;
mod start;
pub(crate) mod task;

pub use aggregate::States;
pub(crate) use aggregate::{Fold, StepOutput};
pub use batch::{Batch, Returned, VectorArgument, VectorResult, enter_runtime};
pub use flow::{Absent, Batches, Eager, Expanded, Flow, FromRow, Input, Lazy, Many, Produced};
pub(crate) use flow::{CallOutput, Calls, Invocation};
pub use flow::{Rows, TryLazy, flow_kernel, produce};
pub use registry::{Entry, FUNCTIONS, Factory};
pub use setup::{Kernel, Setup};
