// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Maps.

use super::support::*;

/// A map from keys and their values, in turn.
pub fn create_map(keys_and_values: impl IntoColumns) -> Column {
    jvm("map", vec![plain(keys_and_values.into_columns())])
}

/// The entries of all the maps in one.
pub fn map_concat(maps: impl IntoColumns) -> Column {
    jvm("map_concat", vec![plain(maps.into_columns())])
}

/// Whether the map has `key`.
pub fn map_contains_key(map: impl IntoColumn, key: impl IntoOperand) -> Column {
    jvm("map_contains_key", vec![map.column_term(), key.operand_term()])
}

/// The entries as an array of structs with `key` and `value`.
pub fn map_entries(map: impl IntoColumn) -> Column {
    jvm("map_entries", vec![map.column_term()])
}

/// A map from an array of keys and one of values.
pub fn map_from_arrays(keys: impl IntoColumn, values: impl IntoColumn) -> Column {
    jvm("map_from_arrays", vec![keys.column_term(), values.column_term()])
}

/// A map from an array of structs, each a key and a value.
pub fn map_from_entries(entries: impl IntoColumn) -> Column {
    jvm("map_from_entries", vec![entries.column_term()])
}

/// The keys as an array.
pub fn map_keys(map: impl IntoColumn) -> Column {
    jvm("map_keys", vec![map.column_term()])
}

/// The values as an array.
pub fn map_values(map: impl IntoColumn) -> Column {
    jvm("map_values", vec![map.column_term()])
}

/// Reads a map from text such as `a:1,b:2`.
pub fn str_to_map(text: impl IntoColumn) -> Column {
    jvm("str_to_map", vec![text.column_term(), constant(","), constant(":")])
}

/// As [`str_to_map`], split by two regular expressions.
pub fn str_to_map_with_delimiters(
    text: impl IntoColumn,
    between_pairs: impl IntoColumn,
    within_pair: impl IntoColumn,
) -> Column {
    jvm(
        "str_to_map",
        vec![text.column_term(), between_pairs.column_term(), within_pair.column_term()],
    )
}
