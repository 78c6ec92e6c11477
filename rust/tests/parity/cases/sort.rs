// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Sort, (3, 5), r#"asc("i")"#, asc("i")),
        case(Sort, (3, 5), r#"asc_nulls_first("i")"#, asc_nulls_first("i")),
        case(Sort, (3, 5), r#"asc_nulls_last("i")"#, asc_nulls_last("i")),
        case(Sort, (3, 5), r#"desc("i")"#, desc("i")),
        case(Sort, (3, 5), r#"desc_nulls_first("i")"#, desc_nulls_first("i")),
        case(Sort, (3, 5), r#"desc_nulls_last("i")"#, desc_nulls_last("i")),
    ]
}
