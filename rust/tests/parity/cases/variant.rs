// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (4, 2), r#"is_valid_variant("variant")"#, is_valid_variant("variant")),
        case(Select, (4, 0), r#"is_variant_null("variant")"#, is_variant_null("variant")),
        case(Select, (4, 0), r#"parse_json("json")"#, parse_json("json")),
        case(Select, (4, 0), r#"schema_of_variant("variant")"#, schema_of_variant("variant")),
        case(Agg, (4, 0), r#"schema_of_variant_agg("variant")"#, schema_of_variant_agg("variant")),
        case(Select, (4, 0), r#"to_variant_object("person")"#, to_variant_object("person")),
        case(Select, (4, 0), r#"try_parse_json(concat((col("z").cast("string"), lit("1"))))"#, try_parse_json(concat((col("z").cast("string"), lit("1"))))),
        case(Select, (4, 0), r#"try_variant_get("variant", "$.a", "tinyint")"#, try_variant_get("variant", "$.a", "tinyint")),
        case(Select, (4, 0), r#"variant_get("variant", "$.a", "double")"#, variant_get("variant", "$.a", "double")),
    ]
}
