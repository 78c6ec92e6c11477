// Written by scripts/generate. Change its data and run it; edits here are lost.

//! JSON text in a column. Options are those of the JSON reader and writer.

use super::support::*;

/// Reads JSON as a struct, an array or a map.
pub fn from_json(col: impl IntoColumn, schema: impl IntoSchemaColumn) -> Column {
    jvm("from_json", vec![col.column_term(), schema.schema_term(), no_options()])
}

/// As [`from_json`], with options.
pub fn from_json_with_options(
    col: impl IntoColumn,
    schema: impl IntoSchemaColumn,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("from_json", vec![col.column_term(), schema.schema_term(), text_map(options)])
}

/// The part at a path such as `$.a[0]`, as text.
pub fn get_json_object(col: impl IntoColumn, path: impl AsRef<str>) -> Column {
    jvm("get_json_object", vec![col.column_term(), plain(path.as_ref())])
}

/// The number of elements in a JSON array.
pub fn json_array_length(col: impl IntoColumn) -> Column {
    jvm("json_array_length", vec![col.column_term()])
}

/// The keys of a JSON object.
pub fn json_object_keys(col: impl IntoColumn) -> Column {
    jvm("json_object_keys", vec![col.column_term()])
}

/// A column of text for each of the named fields.
pub fn json_tuple(col: impl IntoColumn, fields: impl IntoNames) -> Column {
    jvm("json_tuple", vec![col.column_term(), names(fields)])
}

/// The schema, as DDL, that Spark infers from constant JSON.
pub fn schema_of_json(sample: impl IntoOperand) -> Column {
    jvm("schema_of_json", vec![sample.operand_term()])
}

/// As [`schema_of_json`], with options.
pub fn schema_of_json_with_options(
    sample: impl IntoOperand,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("schema_of_json", vec![sample.operand_term(), text_map(options)])
}

/// Writes a struct, an array or a map as JSON.
pub fn to_json(col: impl IntoColumn) -> Column {
    jvm("to_json", vec![col.column_term()])
}

/// As [`to_json`], with options.
pub fn to_json_with_options(
    col: impl IntoColumn,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("to_json", vec![col.column_term(), text_map(options)])
}
