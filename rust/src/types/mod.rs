#![doc = include_str!("../../../docs/types.md")]

mod arrow;
pub(crate) mod batches;
pub(crate) mod convert;
mod data_type;
mod ddl;
mod decimal;
mod dynamic;
mod infer;
mod interval;
mod json;
mod linalg;
mod literals;
mod lookup;
mod metadata;
pub(crate) mod normalize;
mod parse;
pub(crate) mod resolution;
mod row;
mod text;
mod value;
mod variant;
pub(crate) mod wire;

pub use arrow::SparkArray;
pub use convert::{FromSpark, SparkType, ToSpark};
pub use data_type::{DataType, OtherType, StructField, StructType, UserDefinedType};
pub use decimal::Decimal;
pub use firesteel_macros::SparkType;
pub use interval::{CalendarInterval, DayTimeField, YearMonthField, YearMonthInterval};
pub use linalg::{Matrix, Vector};
pub(crate) use lookup::order_by_name;
pub use metadata::Metadata;
pub use parse::{IntoDataType, IntoSchema};
pub use row::RowIndex;
pub(crate) use text::quote_identifier;
pub use value::{Row, Value};
pub use variant::Variant;

use crate::{Error, ErrorKind};

/// What the macros expand to. Not a stable API.
#[doc(hidden)]
pub mod __private {
    pub use arrow_array::{Array, ArrayRef};
    pub use arrow_schema::DataType as ArrowType;

    pub use super::convert::record::{Children, Record, RecordSink, field, named_value};
    pub use super::convert::record::{named_row, with_decimal};
    pub use super::convert::{Reader, Sink, Typed, Writer};
    pub use super::literals::{date, decimal};
}

/// No other crate can name this trait, so none can implement one that needs it.
mod sealed {
    pub trait Sealed {}
}

#[cold]
fn type_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Type, message)
}
