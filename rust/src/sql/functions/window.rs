// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Functions that only work [`over`](crate::sql::Column::over) an ordered window.

use super::support::*;

/// The share of the partition's rows that sort no later than this one.
pub fn cume_dist() -> Column {
    jvm("cume_dist", vec![])
}

/// The rank from 1, where ties share one and leave no gap.
pub fn dense_rank() -> Column {
    jvm("dense_rank", vec![])
}

/// The value in the row before, or null.
pub fn lag(col: impl IntoColumn) -> Column {
    jvm("lag", vec![col.column_term(), plain(1)])
}

/// The value `offset` rows before, or null.
pub fn lag_with_offset(col: impl IntoColumn, offset: i32) -> Column {
    jvm("lag", vec![col.column_term(), plain(offset)])
}

/// The value `offset` rows before, or `default` if there is no such row.
pub fn lag_with_default(col: impl IntoColumn, offset: i32, default: impl IntoOperand) -> Column {
    sql("lag", vec![col.column_term(), constant(offset), default.operand_term()])
}

/// The value in the row after, or null.
pub fn lead(col: impl IntoColumn) -> Column {
    jvm("lead", vec![col.column_term(), plain(1)])
}

/// The value `offset` rows after, or null.
pub fn lead_with_offset(col: impl IntoColumn, offset: i32) -> Column {
    jvm("lead", vec![col.column_term(), plain(offset)])
}

/// The value `offset` rows after, or `default` if there is no such row.
pub fn lead_with_default(col: impl IntoColumn, offset: i32, default: impl IntoOperand) -> Column {
    sql("lead", vec![col.column_term(), constant(offset), default.operand_term()])
}

/// The value in the frame's row at `position`, from 1.
pub fn nth_value(col: impl IntoColumn, position: i32) -> Column {
    jvm("nth_value", vec![col.column_term(), plain(position)])
}

/// As [`nth_value`], counting only values that are not null.
pub fn nth_value_ignore_nulls(col: impl IntoColumn, position: i32) -> Column {
    jvm("nth_value", vec![col.column_term(), plain(position), plain(true)])
}

/// Which of `buckets` near-equal runs of rows holds this one, from 1.
pub fn ntile(buckets: i32) -> Column {
    jvm("ntile", vec![plain(buckets)])
}

/// The rank, scaled to run from 0 to 1.
pub fn percent_rank() -> Column {
    jvm("percent_rank", vec![])
}

/// The rank from 1, where ties share one and leave a gap.
pub fn rank() -> Column {
    jvm("rank", vec![])
}

/// The row's position in its partition, from 1.
pub fn row_number() -> Column {
    jvm("row_number", vec![])
}
