//! Infers each column's type from the sample, and parses fields into Arrow batches of those types.

pub(super) mod batch;
pub(super) mod choice;
pub(super) mod evidence;
pub(super) mod parser;
