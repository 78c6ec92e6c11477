//! Spark's built-in functions, under PySpark's names.

use crate::bridge::Term;
use crate::sql::{Column, IntoColumn, IntoColumns, IntoCondition, IntoOperand};

/// The column of this name.
pub fn col(name: impl AsRef<str>) -> Column {
    Column::function("col", (name.as_ref(),))
}

/// A constant.
pub fn lit(value: impl IntoOperand) -> Column {
    Column::from_term(value.operand_term())
}

/// An expression written in SQL.
pub fn expr(sql: impl AsRef<str>) -> Column {
    Column::function("expr", (sql.as_ref(),))
}

/// `value` where `condition` holds, and null elsewhere unless more branches follow.
pub fn when(condition: impl IntoCondition, value: impl IntoOperand) -> Column {
    Column::function("when", (condition.condition_term(), value.operand_term()))
}

/// The pieces of a string between matches of a regular expression.
pub fn split(col: impl IntoColumn, pattern: impl IntoOperand) -> Column {
    let args = Term::list([col.column_term(), pattern.operand_term(), (-1).operand_term()]);
    Column::function("call_function", ("split", args))
}

/// Joins strings with a separator, and skips nulls.
pub fn concat_ws(separator: impl AsRef<str>, cols: impl IntoColumns) -> Column {
    Column::function("concat_ws", (separator.as_ref(), cols.into_columns()))
}

/// The first value that is not null.
pub fn coalesce(cols: impl IntoColumns) -> Column {
    Column::function("coalesce", (cols.into_columns(),))
}

/// An array of the values.
pub fn array(cols: impl IntoColumns) -> Column {
    Column::function("array", (cols.into_columns(),))
}

/// Joins strings, bytes or arrays.
pub fn concat(cols: impl IntoColumns) -> Column {
    Column::function("concat", (cols.into_columns(),))
}

/// Sorts in ascending order.
pub fn asc(col: impl IntoColumn) -> Column {
    col.into_column().asc()
}

/// Sorts in descending order.
pub fn desc(col: impl IntoColumn) -> Column {
    col.into_column().desc()
}

/// The string in upper case.
pub fn upper(col: impl IntoColumn) -> Column {
    Column::function("upper", (col.column_term(),))
}

/// The string in lower case.
pub fn lower(col: impl IntoColumn) -> Column {
    Column::function("lower", (col.column_term(),))
}

/// The string without spaces at either end.
pub fn trim(col: impl IntoColumn) -> Column {
    Column::function("trim", (col.column_term(),))
}

/// The number of characters or bytes.
pub fn length(col: impl IntoColumn) -> Column {
    Column::function("length", (col.column_term(),))
}

/// The mean of the values.
pub fn avg(col: impl IntoColumn) -> Column {
    Column::function("avg", (col.column_term(),))
}

/// The number of values that are not null.
pub fn count(col: impl IntoColumn) -> Column {
    Column::function("count", (col.column_term(),))
}

/// The total of the values.
pub fn sum(col: impl IntoColumn) -> Column {
    Column::function("sum", (col.column_term(),))
}

/// The least value.
pub fn min(col: impl IntoColumn) -> Column {
    Column::function("min", (col.column_term(),))
}

/// The greatest value.
pub fn max(col: impl IntoColumn) -> Column {
    Column::function("max", (col.column_term(),))
}

/// The natural logarithm.
pub fn log(col: impl IntoColumn) -> Column {
    Column::function("log", (col.column_term(),))
}

/// The magnitude.
pub fn abs(col: impl IntoColumn) -> Column {
    Column::function("abs", (col.column_term(),))
}

/// A row for each element.
pub fn explode(col: impl IntoColumn) -> Column {
    Column::function("explode", (col.column_term(),))
}

/// The distinct values as an array.
pub fn collect_set(col: impl IntoColumn) -> Column {
    Column::function("collect_set", (col.column_term(),))
}

/// The values as an array.
pub fn collect_list(col: impl IntoColumn) -> Column {
    Column::function("collect_list", (col.column_term(),))
}

/// The array in ascending order.
pub fn sort_array(col: impl IntoColumn) -> Column {
    Column::function("sort_array", (col.column_term(),))
}
