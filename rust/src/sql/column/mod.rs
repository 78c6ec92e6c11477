//! Expressions over the columns of a frame, and the Rust values that can stand for them.

mod cast;
mod convert;
mod expression;
mod literal;
mod methods;
mod names_or_columns;
mod operators;
mod sql_args;

pub use cast::{IntoSchemaColumn, IntoSqlType};
pub use convert::{IntoColumn, IntoColumnOrNumber, IntoColumns, IntoCondition};
pub use expression::Column;
pub use literal::IntoOperand;
pub(super) use literal::literal;
pub(super) use names_or_columns::Choice;
pub use names_or_columns::NamesOrColumns;
pub use sql_args::SqlArgs;
