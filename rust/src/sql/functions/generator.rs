// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Functions that turn one row into several.

use super::support::*;

/// A row for each element of an array, or each entry of a map.
pub fn explode(col: impl IntoColumn) -> Column {
    jvm("explode", vec![col.column_term()])
}

/// As [`explode`], with a row of nulls for a null or empty input.
pub fn explode_outer(col: impl IntoColumn) -> Column {
    jvm("explode_outer", vec![col.column_term()])
}

/// A row for each struct in an array, with a column for each field.
pub fn inline(structs: impl IntoColumn) -> Column {
    jvm("inline", vec![structs.column_term()])
}

/// As [`inline`], with a row of nulls for a null or empty input.
pub fn inline_outer(structs: impl IntoColumn) -> Column {
    jvm("inline_outer", vec![structs.column_term()])
}

/// As [`explode`], with the index from 0 as a first column.
pub fn posexplode(col: impl IntoColumn) -> Column {
    jvm("posexplode", vec![col.column_term()])
}

/// As [`posexplode`], with a row of nulls for a null or empty input.
pub fn posexplode_outer(col: impl IntoColumn) -> Column {
    jvm("posexplode_outer", vec![col.column_term()])
}

/// Lays the values out, left to right, in a constant number of rows.
pub fn stack(rows: impl IntoColumnOrNumber, cols: impl IntoColumns) -> Column {
    jvm("stack", vec![prepend([rows.number_term()], cols.into_columns())])
}
