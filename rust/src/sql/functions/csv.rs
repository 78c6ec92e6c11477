// Written by scripts/generate. Change its data and run it; edits here are lost.

//! CSV text in a column. Options are those of the CSV reader and writer.

use super::support::*;

/// Reads a line of CSV as a struct.
pub fn from_csv(col: impl IntoColumn, schema: impl IntoSchemaColumn) -> Column {
    jvm("from_csv", vec![col.column_term(), constant(schema.ddl_term()), no_options()])
}

/// As [`from_csv`], with options.
pub fn from_csv_with_options(
    col: impl IntoColumn,
    schema: impl IntoSchemaColumn,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("from_csv", vec![col.column_term(), constant(schema.ddl_term()), text_map(options)])
}

/// The schema, as DDL, that Spark infers from a constant line of CSV.
pub fn schema_of_csv(sample: impl IntoOperand) -> Column {
    jvm("schema_of_csv", vec![sample.operand_term()])
}

/// As [`schema_of_csv`], with options.
pub fn schema_of_csv_with_options(
    sample: impl IntoOperand,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("schema_of_csv", vec![sample.operand_term(), text_map(options)])
}

/// Writes a struct as a line of CSV.
pub fn to_csv(col: impl IntoColumn) -> Column {
    jvm("to_csv", vec![col.column_term()])
}

/// As [`to_csv`], with options.
pub fn to_csv_with_options(
    col: impl IntoColumn,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("to_csv", vec![col.column_term(), text_map(options)])
}
