// Written by scripts/generate. Change its data and run it; edits here are lost.

//! The bits of integers.

use super::support::*;

/// How many bits are set.
pub fn bit_count(col: impl IntoColumn) -> Column {
    jvm("bit_count", vec![col.column_term()])
}

/// The bit at `position`, where 0 is the lowest.
pub fn bit_get(col: impl IntoColumn, position: impl IntoColumnOrNumber) -> Column {
    jvm("bit_get", vec![col.column_term(), position.number_term()])
}

/// The bit at `position`, where 0 is the lowest.
pub fn getbit(col: impl IntoColumn, position: impl IntoColumnOrNumber) -> Column {
    jvm("getbit", vec![col.column_term(), position.number_term()])
}

/// Every bit flipped.
pub fn bitwise_not(col: impl IntoColumn) -> Column {
    jvm("bitwise_not", vec![col.column_term()])
}

/// Moves the bits left.
pub fn shiftleft(col: impl IntoColumn, bits: i32) -> Column {
    jvm("shiftleft", vec![col.column_term(), plain(bits)])
}

/// Moves the bits right, and keeps the sign.
pub fn shiftright(col: impl IntoColumn, bits: i32) -> Column {
    jvm("shiftright", vec![col.column_term(), plain(bits)])
}

/// Moves the bits right, and fills with zeros.
pub fn shiftrightunsigned(col: impl IntoColumn, bits: i32) -> Column {
    jvm("shiftrightunsigned", vec![col.column_term(), plain(bits)])
}
