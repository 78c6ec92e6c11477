#![doc = include_str!("../../../../docs/shared-values.md")]

mod accumulator;
mod broadcast;
pub(super) mod reference;

pub use accumulator::{Accumulable, Accumulator};
pub use broadcast::Broadcast;

pub use crate::worker::task::{SparkFiles, TaskContext};
