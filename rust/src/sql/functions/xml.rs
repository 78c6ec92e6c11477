// Written by scripts/generate. Change its data and run it; edits here are lost.

//! XML text in a column. Options are those of the XML reader and writer.

use super::support::*;

/// Reads XML as a struct. Needs Spark 4.0.
pub fn from_xml(col: impl IntoColumn, schema: impl IntoSchemaColumn) -> Column {
    jvm("from_xml", vec![col.column_term(), schema.schema_term(), no_options()])
        .since(4, 0, "from_xml")
}

/// As [`from_xml`], with options. Needs Spark 4.0.
pub fn from_xml_with_options(
    col: impl IntoColumn,
    schema: impl IntoSchemaColumn,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("from_xml", vec![col.column_term(), schema.schema_term(), text_map(options)]).since(
        4,
        0,
        "from_xml_with_options",
    )
}

/// The schema, as DDL, that Spark infers from constant XML. Needs Spark 4.0.
pub fn schema_of_xml(sample: impl IntoOperand) -> Column {
    jvm("schema_of_xml", vec![sample.operand_term()]).since(4, 0, "schema_of_xml")
}

/// As [`schema_of_xml`], with options. Needs Spark 4.0.
pub fn schema_of_xml_with_options(
    sample: impl IntoOperand,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("schema_of_xml", vec![sample.operand_term(), text_map(options)]).since(
        4,
        0,
        "schema_of_xml_with_options",
    )
}

/// Writes a struct as XML. Needs Spark 4.0.
pub fn to_xml(col: impl IntoColumn) -> Column {
    jvm("to_xml", vec![col.column_term()]).since(4, 0, "to_xml")
}

/// As [`to_xml`], with options. Needs Spark 4.0.
pub fn to_xml_with_options(
    col: impl IntoColumn,
    options: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
) -> Column {
    jvm("to_xml", vec![col.column_term(), text_map(options)]).since(4, 0, "to_xml_with_options")
}

/// The text of every node that a constant XPath finds.
pub fn xpath(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath", vec![xml.column_term(), path.column_term()])
}

/// What a constant XPath gives, as a value of type boolean.
pub fn xpath_boolean(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_boolean", vec![xml.column_term(), path.column_term()])
}

/// What a constant XPath gives, as a value of type double.
pub fn xpath_double(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_double", vec![xml.column_term(), path.column_term()])
}

/// What a constant XPath gives, as a value of type float.
pub fn xpath_float(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_float", vec![xml.column_term(), path.column_term()])
}

/// What a constant XPath gives, as a value of type int.
pub fn xpath_int(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_int", vec![xml.column_term(), path.column_term()])
}

/// What a constant XPath gives, as a value of type long.
pub fn xpath_long(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_long", vec![xml.column_term(), path.column_term()])
}

/// What a constant XPath gives, as a value of type short.
pub fn xpath_short(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_short", vec![xml.column_term(), path.column_term()])
}

/// What a constant XPath gives, as a value of type string.
pub fn xpath_string(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_string", vec![xml.column_term(), path.column_term()])
}

/// Another name for [`xpath_double`].
pub fn xpath_number(xml: impl IntoColumn, path: impl IntoColumn) -> Column {
    jvm("xpath_number", vec![xml.column_term(), path.column_term()])
}
