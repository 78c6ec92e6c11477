// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Choosing between values.

use super::support::*;

/// The first of the values that is not null.
pub fn coalesce(cols: impl IntoColumns) -> Column {
    jvm("coalesce", vec![plain(cols.into_columns())])
}

/// `col`, or `fallback` where it is null.
pub fn ifnull(col: impl IntoColumn, fallback: impl IntoColumn) -> Column {
    jvm("ifnull", vec![col.column_term(), fallback.column_term()])
}

/// `col`, or `fallback` where it is NaN.
pub fn nanvl(col: impl IntoColumn, fallback: impl IntoColumnOrNumber) -> Column {
    jvm("nanvl", vec![col.column_term(), fallback.number_term()])
}

/// Null where the two are equal, and `col` elsewhere.
pub fn nullif(col: impl IntoColumn, other: impl IntoColumn) -> Column {
    jvm("nullif", vec![col.column_term(), other.column_term()])
}

/// Null in place of zero. Needs Spark 4.0.
pub fn nullifzero(col: impl IntoColumn) -> Column {
    jvm("nullifzero", vec![col.column_term()]).since(4, 0, "nullifzero")
}

/// Another name for [`ifnull`].
pub fn nvl(col: impl IntoColumn, fallback: impl IntoColumn) -> Column {
    jvm("nvl", vec![col.column_term(), fallback.column_term()])
}

/// `present` where `col` has a value, and `absent` where it is null.
pub fn nvl2(col: impl IntoColumn, present: impl IntoColumn, absent: impl IntoColumn) -> Column {
    jvm("nvl2", vec![col.column_term(), present.column_term(), absent.column_term()])
}

/// `value` where `condition` holds, and null elsewhere unless [`Column::when`] or
/// [`Column::otherwise`] follows.
pub fn when(condition: impl IntoCondition, value: impl IntoOperand) -> Column {
    jvm("when", vec![condition.condition_term(), value.operand_term()])
}

/// Zero in place of null. Needs Spark 4.0.
pub fn zeroifnull(col: impl IntoColumn) -> Column {
    jvm("zeroifnull", vec![col.column_term()]).since(4, 0, "zeroifnull")
}
