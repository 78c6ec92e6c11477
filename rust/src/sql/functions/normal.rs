// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Columns, constants, and functions called by name.

use super::support::*;

/// The column of this name. A dot reaches into a struct; backticks quote a name that holds one.
pub fn col(name: impl AsRef<str>) -> Column {
    jvm("col", vec![plain(name.as_ref())])
}

/// Another name for [`col`].
pub fn column(name: impl AsRef<str>) -> Column {
    jvm("column", vec![plain(name.as_ref())])
}

/// A constant, from any value that Spark has a type for.
pub fn lit(value: impl IntoOperand) -> Column {
    Column::from_term(value.operand_term())
}

/// An expression written in SQL.
pub fn expr(sql: impl AsRef<str>) -> Column {
    jvm("expr", vec![plain(sql.as_ref())])
}

/// Calls a built-in or registered function by its SQL name.
pub fn call_function(name: impl AsRef<str>, args: impl IntoColumns) -> Column {
    jvm("call_function", vec![plain(name.as_ref()), plain(args.into_columns())])
}

/// Calls a registered function by its SQL name.
pub fn call_udf(name: impl AsRef<str>, args: impl IntoColumns) -> Column {
    jvm("call_udf", vec![plain(name.as_ref()), plain(args.into_columns())])
}

/// The plain SQL value that stores a user-defined type, such as an ML vector.
pub fn unwrap_udt(col: impl IntoColumn) -> Column {
    jvm("unwrap_udt", vec![col.column_term()])
}
