//! Spark SQL: sessions, frames and the expressions over their columns.

mod column;
pub mod functions;

pub use column::{Column, IntoColumn, IntoColumns, IntoCondition, IntoOperand};
