#![doc = include_str!("../../../docs/csv.md")]

// Reading goes from `records` through `layout` to `values`, and `table` combines the results for
// all sampled files. Only `reader` and `files` need a JVM; `task` and `part` run in the worker.
mod fields;
mod files;
mod layout;
mod options;
mod part;
mod reader;
mod records;
mod report;
mod table;
mod task;
#[cfg(test)]
mod tests;
mod values;

pub use options::CsvOptions;
pub use reader::SniffedCsv;
pub use report::{CsvColumn, DateOrder, DecimalMark, Dialect, LineEnd};
pub use report::{Note, NoteKind, Report, SampledFile};
