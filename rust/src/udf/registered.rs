//! The trait that `#[udf] impl Trait for Type` implements, and the markers that say which trait was
//! registered.

use crate::worker::Entry;

/// Says that the type is in the function registry. `Marker` is one of `__private::kinds`, and names
/// the trait.
///
/// Each trait for executors has this as a supertrait, so an impl without `#[udf]` does not compile.
#[diagnostic::on_unimplemented(
    message = "executors can't find this impl for `{Self}`",
    label = "not registered",
    note = "put `#[udf]` on the line above the `impl`"
)]
pub trait Registered<Marker> {
    /// The names by which SQL may pass an aggregator's arguments.
    const PARAMETER_NAMES: &'static [&'static str] = &[];

    /// The registry entry by which a worker finds the code.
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
