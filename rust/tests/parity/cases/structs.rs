// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"named_struct((lit("a"), "i", lit("b"), "s"))"#, named_struct((lit("a"), "i", lit("b"), "s"))),
        case(Select, (3, 5), r#"struct_(("i", upper("s").alias("loud")))"#, struct_(("i", upper("s").alias("loud")))),
    ]
}
