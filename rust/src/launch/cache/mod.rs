//! The user's cache, which holds Spark, runner jars, ONNX Runtime and models. Each is an *entry*: a
//! folder that is either complete or absent.

mod contents;
mod entry;
mod location;
mod ownership;
mod prune;

pub(super) use entry::{entry, find_file};
pub(super) use location::folder;
pub use location::root;
pub use prune::exec_keeping_entries;
pub(super) use prune::prunable_entry;
