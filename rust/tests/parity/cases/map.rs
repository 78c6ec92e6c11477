// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"create_map(("t", "i", lit("z"), "j"))"#, create_map(("t", "i", lit("z"), "j"))),
        case(Select, (3, 5), r#"map_concat(("scores", create_map((lit("z"), "j"))))"#, map_concat(("scores", create_map((lit("z"), "j"))))),
        case(Select, (3, 5), r#"map_contains_key("scores", "b")"#, map_contains_key("scores", "b")),
        case(Select, (3, 5), r#"map_entries("scores")"#, map_entries("scores")),
        case(Select, (3, 5), r#"map_from_arrays(array(("g", lit("z"))), array(("i", "j")))"#, map_from_arrays(array(("g", lit("z"))), array(("i", "j")))),
        case(Select, (3, 5), r#"map_from_entries("people")"#, map_from_entries("people")),
        case(Select, (3, 5), r#"map_keys("scores")"#, map_keys("scores")),
        case(Select, (3, 5), r#"map_values("scores")"#, map_values("scores")),
        case(Select, (3, 5), r#"str_to_map(lit("a:1,b=2;c:3"))"#, str_to_map(lit("a:1,b=2;c:3"))),
        case(Select, (3, 5), r#"str_to_map_with_delimiters(lit("a:1,b=2;c:3"), lit(";"), lit("="))"#, str_to_map_with_delimiters(lit("a:1,b=2;c:3"), lit(";"), lit("="))),
    ]
}
