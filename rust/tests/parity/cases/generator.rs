// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Alone, (3, 5), r#"explode("ints")"#, explode("ints")),
        case(Alone, (3, 5), r#"explode("scores")"#, explode("scores")),
        case(Alone, (3, 5), r#"explode_outer("ints")"#, explode_outer("ints")),
        case(Alone, (3, 5), r#"inline("people")"#, inline("people")),
        case(Alone, (3, 5), r#"inline_outer("people")"#, inline_outer("people")),
        case(Alone, (3, 5), r#"posexplode("ints")"#, posexplode("ints")),
        case(Alone, (3, 5), r#"posexplode_outer("ints")"#, posexplode_outer("ints")),
        case(Alone, (3, 5), r#"stack(2, ("i", "s", "j", "t"))"#, stack(2, ("i", "s", "j", "t"))),
    ]
}
