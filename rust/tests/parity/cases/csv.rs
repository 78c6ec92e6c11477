// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"from_csv(lit("1,a;b"), "n INT, s STRING")"#, from_csv(lit("1,a;b"), "n INT, s STRING")),
        case(Select, (3, 5), r#"from_csv_with_options(lit("1;a,b"), "n INT, s STRING", [("sep", ";")])"#, from_csv_with_options(lit("1;a,b"), "n INT, s STRING", [("sep", ";")])),
        case(Select, (3, 5), r#"schema_of_csv("1,a;2.5")"#, schema_of_csv("1,a;2.5")),
        case(Select, (3, 5), r#"schema_of_csv_with_options("1,a;2.5", [("sep", ";")])"#, schema_of_csv_with_options("1,a;2.5", [("sep", ";")])),
        case(Select, (3, 5), r#"to_csv("person")"#, to_csv("person")),
        case(Select, (3, 5), r#"to_csv_with_options("person", [("quoteAll", true)])"#, to_csv_with_options("person", [("quoteAll", true)])),
    ]
}
