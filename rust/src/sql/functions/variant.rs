// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Variants: values that carry their own type.

use super::support::*;

/// Whether the variant's bytes are well formed. Needs Spark 4.2.
pub fn is_valid_variant(col: impl IntoColumn) -> Column {
    jvm("is_valid_variant", vec![col.column_term()]).since(4, 2, "is_valid_variant")
}

/// Whether the variant holds JSON's null, as opposed to being SQL's. Needs Spark 4.0.
pub fn is_variant_null(col: impl IntoColumn) -> Column {
    jvm("is_variant_null", vec![col.column_term()]).since(4, 0, "is_variant_null")
}

/// Reads JSON as a variant. Needs Spark 4.0.
pub fn parse_json(col: impl IntoColumn) -> Column {
    jvm("parse_json", vec![col.column_term()]).since(4, 0, "parse_json")
}

/// The type of each variant, as SQL. Needs Spark 4.0.
pub fn schema_of_variant(col: impl IntoColumn) -> Column {
    jvm("schema_of_variant", vec![col.column_term()]).since(4, 0, "schema_of_variant")
}

/// An aggregate: the one type that fits all the variants, as SQL. Needs Spark 4.0.
pub fn schema_of_variant_agg(col: impl IntoColumn) -> Column {
    jvm("schema_of_variant_agg", vec![col.column_term()]).since(4, 0, "schema_of_variant_agg")
}

/// Turns a struct, a map or an array into a variant. Needs Spark 4.0.
pub fn to_variant_object(col: impl IntoColumn) -> Column {
    jvm("to_variant_object", vec![col.column_term()]).since(4, 0, "to_variant_object")
}

/// As [`parse_json`], but null for bad input. Needs Spark 4.0.
pub fn try_parse_json(col: impl IntoColumn) -> Column {
    jvm("try_parse_json", vec![col.column_term()]).since(4, 0, "try_parse_json")
}

/// As [`variant_get`], but null where the cast fails. Needs Spark 4.0.
pub fn try_variant_get(
    col: impl IntoColumn,
    path: impl IntoOperand,
    to: impl IntoSqlType,
) -> Column {
    sql(
        "try_variant_get",
        vec![col.column_term(), path.operand_term(), constant(to.into_sql_type().text())],
    )
    .since(4, 0, "try_variant_get")
}

/// The part at a path such as `$.a[0]`, cast to a type. Needs Spark 4.0.
pub fn variant_get(col: impl IntoColumn, path: impl IntoOperand, to: impl IntoSqlType) -> Column {
    sql(
        "variant_get",
        vec![col.column_term(), path.operand_term(), constant(to.into_sql_type().text())],
    )
    .since(4, 0, "variant_get")
}
