// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Sort orders.

use super::support::*;

/// Sorts from least to greatest, with nulls first.
pub fn asc(col: impl IntoColumn) -> Column {
    ordered("asc", col.column_term())
}

/// Sorts from least to greatest, with nulls first.
pub fn asc_nulls_first(col: impl IntoColumn) -> Column {
    ordered("asc_nulls_first", col.column_term())
}

/// Sorts from least to greatest, with nulls last.
pub fn asc_nulls_last(col: impl IntoColumn) -> Column {
    ordered("asc_nulls_last", col.column_term())
}

/// Sorts from greatest to least, with nulls last.
pub fn desc(col: impl IntoColumn) -> Column {
    ordered("desc", col.column_term())
}

/// Sorts from greatest to least, with nulls first.
pub fn desc_nulls_first(col: impl IntoColumn) -> Column {
    ordered("desc_nulls_first", col.column_term())
}

/// Sorts from greatest to least, with nulls last.
pub fn desc_nulls_last(col: impl IntoColumn) -> Column {
    ordered("desc_nulls_last", col.column_term())
}
