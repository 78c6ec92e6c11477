// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"bit_count("j")"#, bit_count("j")),
        case(Select, (3, 5), r#"bit_get("i", "k")"#, bit_get("i", "k")),
        case(Select, (3, 5), r#"getbit("i", "k")"#, getbit("i", "k")),
        case(Select, (3, 5), r#"bitwise_not("i")"#, bitwise_not("i")),
        case(Select, (3, 5), r#"shiftleft("i", 2)"#, shiftleft("i", 2)),
        case(Select, (3, 5), r#"shiftright("i", 2)"#, shiftright("i", 2)),
        case(Select, (3, 5), r#"shiftrightunsigned("i", 2)"#, shiftrightunsigned("i", 2)),
    ]
}
