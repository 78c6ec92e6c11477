// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"equal_null("n", "i")"#, equal_null("n", "i")),
        case(Select, (3, 5), r#"ilike("s", lit("spark%"))"#, ilike("s", lit("spark%"))),
        case(Select, (3, 5), r#"ilike_with_escape(lit("A_b"), lit("a/_B"), '/')"#, ilike_with_escape(lit("A_b"), lit("a/_B"), '/')),
        case(Select, (3, 5), r#"isnan("nan")"#, isnan("nan")),
        case(Select, (3, 5), r#"isnotnull("n")"#, isnotnull("n")),
        case(Select, (3, 5), r#"isnull("n")"#, isnull("n")),
        case(Select, (3, 5), r#"like("s", lit("Spark%"))"#, like("s", lit("Spark%"))),
        case(Select, (3, 5), r#"like_with_escape(lit("a_b"), lit("a/_b"), '/')"#, like_with_escape(lit("a_b"), lit("a/_b"), '/')),
        case(Select, (3, 5), r#"regexp("s", "t")"#, regexp("s", "t")),
        case(Select, (3, 5), r#"regexp_like("s", "t")"#, regexp_like("s", "t")),
        case(Select, (3, 5), r#"rlike("s", "t")"#, rlike("s", "t")),
    ]
}
