//! What `#[udf] impl Trait for Type` adds to the type.

use crate::worker::Entry;

/// The type is in the registry as code of one `Kind`, a marker from `__private::kinds`.
///
/// Each trait for executors has this as a supertrait, so an impl without `#[udf]` does not compile.
#[diagnostic::on_unimplemented(
    message = "executors can't find this impl for `{Self}`",
    label = "not registered",
    note = "put `#[udf]` on the line above the `impl`"
)]
pub trait Registered<Kind> {
    /// The names by which SQL may pass an aggregator's arguments.
    const PARAMETER_NAMES: &'static [&'static str] = &[];

    /// Where a worker finds it.
    fn entry() -> &'static Entry;
}

/// The marker for `#[udf] impl DataSource`.
#[derive(Debug)]
pub struct DataSourceKind;

/// The marker for `#[udf] impl DataSink`.
#[derive(Debug)]
pub struct DataSinkKind;

/// The marker for `#[udf] impl TableFunction`.
#[derive(Debug)]
pub struct TableFunctionKind;
