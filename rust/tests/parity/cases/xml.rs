// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (4, 0), r#"from_xml("xml", "b ARRAY<DOUBLE>, _n INT")"#, from_xml("xml", "b ARRAY<DOUBLE>, _n INT")),
        case(Select, (4, 0), r#"from_xml_with_options("xml", "at_n INT", [("attributePrefix", "at_")])"#, from_xml_with_options("xml", "at_n INT", [("attributePrefix", "at_")])),
        case(Select, (4, 0), r#"schema_of_xml("<a n='1'><b>2</b></a>")"#, schema_of_xml("<a n='1'><b>2</b></a>")),
        case(Select, (4, 0), r#"schema_of_xml_with_options("<a n='1'><b>2</b></a>", [("excludeAttribute", true)])"#, schema_of_xml_with_options("<a n='1'><b>2</b></a>", [("excludeAttribute", true)])),
        case(Select, (4, 0), r#"to_xml("person")"#, to_xml("person")),
        case(Select, (4, 0), r#"to_xml_with_options("person", [("rowTag", "person")])"#, to_xml_with_options("person", [("rowTag", "person")])),
        case(Select, (3, 5), r#"xpath("xml", lit("a/b/text()"))"#, xpath("xml", lit("a/b/text()"))),
        case(Select, (3, 5), r#"xpath_boolean("xml", lit("a/b[2]"))"#, xpath_boolean("xml", lit("a/b[2]"))),
        case(Select, (3, 5), r#"xpath_double("xml", lit("a/b[2]"))"#, xpath_double("xml", lit("a/b[2]"))),
        case(Select, (3, 5), r#"xpath_float("xml", lit("a/b[2]"))"#, xpath_float("xml", lit("a/b[2]"))),
        case(Select, (3, 5), r#"xpath_int("xml", lit("a/b[2]"))"#, xpath_int("xml", lit("a/b[2]"))),
        case(Select, (3, 5), r#"xpath_long("xml", lit("a/b[2]"))"#, xpath_long("xml", lit("a/b[2]"))),
        case(Select, (3, 5), r#"xpath_short("xml", lit("a/b[2]"))"#, xpath_short("xml", lit("a/b[2]"))),
        case(Select, (3, 5), r#"xpath_string("xml", lit("a/b[2]"))"#, xpath_string("xml", lit("a/b[2]"))),
        case(Select, (3, 5), r#"xpath_number("xml", lit("sum(a/b)"))"#, xpath_number("xml", lit("sum(a/b)"))),
    ]
}
