// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Fails, (3, 5), r#"years("ts")"#, years("ts")),
        case(Fails, (3, 5), r#"months("ts")"#, months("ts")),
        case(Fails, (3, 5), r#"days("ts")"#, days("ts")),
        case(Fails, (3, 5), r#"hours("ts")"#, hours("ts")),
        case(Fails, (3, 5), r#"bucket(4, "i")"#, bucket(4, "i")),
    ]
}
