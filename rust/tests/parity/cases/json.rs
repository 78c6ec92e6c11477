// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"from_json("json", "a INT, b ARRAY<INT>")"#, from_json("json", "a INT, b ARRAY<INT>")),
        case(Select, (3, 5), r#"from_json("json", schema_of_json("{\"a\": 0}"))"#, from_json("json", schema_of_json("{\"a\": 0}"))),
        case(Select, (3, 5), r#"from_json_with_options(lit("{a: 1}"), "a INT", [("allowUnquotedFieldNames", true)])"#, from_json_with_options(lit("{a: 1}"), "a INT", [("allowUnquotedFieldNames", true)])),
        case(Select, (3, 5), r#"get_json_object("json", "$.b[1]")"#, get_json_object("json", "$.b[1]")),
        case(Select, (3, 5), r#"json_array_length(lit("[1, [2, 3]]"))"#, json_array_length(lit("[1, [2, 3]]"))),
        case(Select, (3, 5), r#"json_object_keys("json")"#, json_object_keys("json")),
        case(Alone, (3, 5), r#"json_tuple("json", ["b", "a"])"#, json_tuple("json", ["b", "a"])),
        case(Select, (3, 5), r#"schema_of_json("{\"a\": [1]}")"#, schema_of_json("{\"a\": [1]}")),
        case(Select, (3, 5), r#"schema_of_json_with_options("{\"a\": [1]}", [("primitivesAsString", true)])"#, schema_of_json_with_options("{\"a\": [1]}", [("primitivesAsString", true)])),
        case(Select, (3, 5), r#"to_json("person")"#, to_json("person")),
        case(Select, (3, 5), r#"to_json_with_options("person", [("ignoreNullFields", false)])"#, to_json_with_options("person", [("ignoreNullFields", false)])),
    ]
}
