#![doc = include_str!("../../../docs/udfs.md")]

mod aggregate;
pub(crate) mod code;
pub mod partitions;
pub(crate) mod registered;
mod scalar;
pub mod shared;
pub mod sources;
pub mod tables;

pub use aggregate::{Aggregator, Outcome, Udaf};
pub use scalar::{AnyArguments, SqlFunction, Udf};

pub use crate::worker::Many;

/// What the macros expand to. Nothing here is promised to stay.
#[doc(hidden)]
pub mod __private {
    pub use {anyhow, linkme};

    pub use super::code::Code;
    pub use super::partitions::function::{iterator_udf, of_iterator_closure};
    pub use super::registered::Registered;
    pub use super::scalar::{
        Parameter, array_parameter, of_closure, parameter_type, result_type, returning,
    };
    pub use super::tables::fixed::table_udf;
    pub use crate::worker::*;

    /// A marker for each trait that takes `#[udf] impl`, under that trait's name. Each has a
    /// `const fn factory<T: Trait>() -> Factory`.
    pub mod kinds {
        pub use crate::streaming::foreach::WriterKind as ForeachWriter;
        pub use crate::streaming::state::kinds::*;
        pub use crate::udf::aggregate::Kind as Aggregator;
        pub use crate::udf::registered::TableFunctionKind as TableFunction;
        pub use crate::udf::registered::{DataSinkKind as DataSink, DataSourceKind as DataSource};
    }
}
