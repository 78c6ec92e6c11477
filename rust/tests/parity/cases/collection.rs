// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"aggregate("ints", "j", |total, x| total * 2 - x)"#, aggregate("ints", "j", |total, x| total * 2 - x)),
        case(Select, (3, 5), r#"reduce("ints", "j", |total, x| total * 2 - x)"#, reduce("ints", "j", |total, x| total * 2 - x)),
        case(Select, (3, 5), r#"aggregate_with_finish("ints", "j", |total, x| total * 2 - x, |total| total / 4)"#, aggregate_with_finish("ints", "j", |total, x| total * 2 - x, |total| total / 4)),
        case(Select, (3, 5), r#"reduce_with_finish("ints", "j", |total, x| total * 2 - x, |total| total / 4)"#, reduce_with_finish("ints", "j", |total, x| total * 2 - x, |total| total / 4)),
        case(Select, (3, 5), r#"array_sort("holes")"#, array_sort("holes")),
        case(Select, (3, 5), r#"array_sort_with_comparator("ints", |a, b| b - a)"#, array_sort_with_comparator("ints", |a, b| b - a)),
        case(Select, (3, 5), r#"cardinality("ints")"#, cardinality("ints")),
        case(Select, (3, 5), r#"size("ints")"#, size("ints")),
        case(Select, (3, 5), r#"concat(("s", "t"))"#, concat(("s", "t"))),
        case(Select, (3, 5), r#"concat(("ints", "holes"))"#, concat(("ints", "holes"))),
        case(Select, (3, 5), r#"element_at("words", -1)"#, element_at("words", -1)),
        case(Select, (3, 5), r#"element_at("scores", "a")"#, element_at("scores", "a")),
        case(Select, (3, 5), r#"exists("ints", |x| x.gt(4))"#, exists("ints", |x| x.gt(4))),
        case(Select, (3, 5), r#"filter("ints", |x| x.gt(col("k")))"#, filter("ints", |x| x.gt(col("k")))),
        case(Select, (3, 5), r#"filter_with_index("ints", |x, index| x.gt(index + 1))"#, filter_with_index("ints", |x, index| x.gt(index + 1))),
        case(Select, (3, 5), r#"forall("ints", |x| x.gt(1))"#, forall("ints", |x| x.gt(1))),
        case(Select, (3, 5), r#"map_filter("scores", |key, value| key.eq("b") | value.gt(2))"#, map_filter("scores", |key, value| key.eq("b") | value.gt(2))),
        case(Select, (3, 5), r#"map_zip_with("scores", "bonus", |key, a, b| concat_ws("/", (key, a, b)))"#, map_zip_with("scores", "bonus", |key, a, b| concat_ws("/", (key, a, b)))),
        case(Select, (3, 5), r#"reverse("ints")"#, reverse("ints")),
        case(Select, (3, 5), r#"transform("ints", |x| x + 1)"#, transform("ints", |x| x + 1)),
        case(Select, (3, 5), r#"transform("ints", |x| transform("holes", |y| x * 10 + y))"#, transform("ints", |x| transform("holes", |y| x * 10 + y))),
        case(Select, (3, 5), r#"transform("people", |person| person.field("name"))"#, transform("people", |person| person.field("name"))),
        case(Select, (3, 5), r#"transform("ints", |x| x + expr("j * 2"))"#, transform("ints", |x| x + expr("j * 2"))),
        case(Select, (3, 5), r#"transform_with_index("ints", |x, index| x * 10 + index)"#, transform_with_index("ints", |x, index| x * 10 + index)),
        case(Select, (3, 5), r#"transform_keys("scores", |key, value| repeat(key, value + 1))"#, transform_keys("scores", |key, value| repeat(key, value + 1))),
        case(Select, (3, 5), r#"transform_values("scores", |key, value| repeat(key, value + 1))"#, transform_values("scores", |key, value| repeat(key, value + 1))),
        case(Select, (3, 5), r#"try_element_at("ints", "j")"#, try_element_at("ints", "j")),
        case(Select, (3, 5), r#"try_element_at("scores", "g")"#, try_element_at("scores", "g")),
        case(Select, (3, 5), r#"zip_with("ints", "holes", |a, b| a - b)"#, zip_with("ints", "holes", |a, b| a - b)),
    ]
}
