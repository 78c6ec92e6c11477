//! The types of columns, and schemas.

mod definition;
pub(super) mod extent;
mod schema;
#[cfg(test)]
mod tests;

pub use definition::{DataType, OtherType, StructField, StructType, UserDefinedType};
pub(super) use definition::{MATRIX_CLASS, VECTOR_CLASS};
