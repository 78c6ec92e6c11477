// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"coalesce(("n", "i", "j"))"#, coalesce(("n", "i", "j"))),
        case(Select, (3, 5), r#"ifnull("n", "i")"#, ifnull("n", "i")),
        case(Select, (3, 5), r#"nanvl("nan", "y")"#, nanvl("nan", "y")),
        case(Select, (3, 5), r#"nullif("j", "k")"#, nullif("j", "k")),
        case(Select, (4, 0), r#"nullifzero("z")"#, nullifzero("z")),
        case(Select, (3, 5), r#"nvl("n", "i")"#, nvl("n", "i")),
        case(Select, (3, 5), r#"nvl2("n", "j", "k")"#, nvl2("n", "j", "k")),
        case(Select, (3, 5), r#"when(col("flag"), "s")"#, when(col("flag"), "s")),
        case(Select, (3, 5), r#"when("i > 7", col("j"))"#, when("i > 7", col("j"))),
        case(Select, (4, 0), r#"zeroifnull("n")"#, zeroifnull("n")),
    ]
}
