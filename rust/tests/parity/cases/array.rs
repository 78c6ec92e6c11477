// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"array(("i", "j"))"#, array(("i", "j"))),
        case(Select, (3, 5), r#"array(())"#, array(())),
        case(Select, (3, 5), r#"array_append("words", "s")"#, array_append("words", "s")),
        case(Select, (3, 5), r#"array_append("ints", col("j"))"#, array_append("ints", col("j"))),
        case(Select, (3, 5), r#"array_compact("holes")"#, array_compact("holes")),
        case(Select, (3, 5), r#"array_contains("words", "s")"#, array_contains("words", "s")),
        case(Select, (3, 5), r#"array_contains("ints", col("j"))"#, array_contains("ints", col("j"))),
        case(Select, (3, 5), r#"array_distinct("ints")"#, array_distinct("ints")),
        case(Select, (3, 5), r#"array_except("ints", "holes")"#, array_except("ints", "holes")),
        case(Select, (3, 5), r#"array_insert("words", 2, "s")"#, array_insert("words", 2, "s")),
        case(Select, (3, 5), r#"array_intersect("ints", "holes")"#, array_intersect("ints", "holes")),
        case(Select, (3, 5), r#"array_join("words", "+")"#, array_join("words", "+")),
        case(Select, (3, 5), r#"array_join_with_null_replacement("words", "+", "?")"#, array_join_with_null_replacement("words", "+", "?")),
        case(Select, (3, 5), r#"array_max("ints")"#, array_max("ints")),
        case(Select, (3, 5), r#"array_min("ints")"#, array_min("ints")),
        case(Select, (3, 5), r#"array_position("words", "s")"#, array_position("words", "s")),
        case(Select, (3, 5), r#"array_prepend("words", "s")"#, array_prepend("words", "s")),
        case(Select, (3, 5), r#"array_remove("words", "s")"#, array_remove("words", "s")),
        case(Select, (3, 5), r#"array_repeat("i", 2)"#, array_repeat("i", 2)),
        case(Select, (3, 5), r#"array_repeat("i", "k")"#, array_repeat("i", "k")),
        case(Select, (3, 5), r#"array_size("ints")"#, array_size("ints")),
        case(Select, (3, 5), r#"array_union("ints", "holes")"#, array_union("ints", "holes")),
        case(Select, (3, 5), r#"arrays_overlap("ints", "holes")"#, arrays_overlap("ints", "holes")),
        case(Select, (3, 5), r#"arrays_zip(("ints", "words"))"#, arrays_zip(("ints", "words"))),
        case(Select, (3, 5), r#"flatten(array(("ints", "holes")))"#, flatten(array(("ints", "holes")))),
        case(Select, (3, 5), r#"get("ints", 1)"#, get("ints", 1)),
        case(Select, (3, 5), r#"get("ints", "k")"#, get("ints", "k")),
        case(Select, (3, 5), r#"sequence("k", "j")"#, sequence("k", "j")),
        case(Select, (3, 5), r#"sequence_with_step("k", 9, "j")"#, sequence_with_step("k", 9, "j")),
        case(Select, (3, 5), r#"array_sort(shuffle("ints")).alias("sorted")"#, array_sort(shuffle("ints")).alias("sorted")),
        case(Select, (3, 5), r#"shuffle_with_seed("ints", 42)"#, shuffle_with_seed("ints", 42)),
        case(Select, (3, 5), r#"slice("ints", 2, 1)"#, slice("ints", 2, 1)),
        case(Select, (3, 5), r#"slice("ints", "k", "j")"#, slice("ints", "k", "j")),
        case(Select, (3, 5), r#"sort_array("holes")"#, sort_array("holes")),
        case(Select, (3, 5), r#"sort_array_desc("holes")"#, sort_array_desc("holes")),
    ]
}
