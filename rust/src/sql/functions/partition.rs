// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Ways to partition a table that `write_to` creates.

use super::support::*;

/// Partitions by the years of a date or a timestamp.
pub fn years(col: impl IntoColumn) -> Column {
    jvm("years", vec![col.column_term()])
}

/// Partitions by the months of a date or a timestamp.
pub fn months(col: impl IntoColumn) -> Column {
    jvm("months", vec![col.column_term()])
}

/// Partitions by the days of a date or a timestamp.
pub fn days(col: impl IntoColumn) -> Column {
    jvm("days", vec![col.column_term()])
}

/// Partitions by the hours of a date or a timestamp.
pub fn hours(col: impl IntoColumn) -> Column {
    jvm("hours", vec![col.column_term()])
}

/// Partitions by a hash of the value, into this many buckets.
pub fn bucket(buckets: i32, col: impl IntoColumn) -> Column {
    jvm("bucket", vec![plain(buckets), col.column_term()])
}
