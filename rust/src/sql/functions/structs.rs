// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Structs.

use super::support::*;

/// A struct from constant names and their values, in turn.
pub fn named_struct(names_and_values: impl IntoColumns) -> Column {
    jvm("named_struct", vec![plain(names_and_values.into_columns())])
}

/// A struct with a field for each column, under its name.
pub fn struct_(cols: impl IntoColumns) -> Column {
    jvm("struct", vec![plain(cols.into_columns())])
}
