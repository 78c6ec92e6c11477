// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"cume_dist().over(Window::order_by("k"))"#, cume_dist().over(Window::order_by("k"))),
        case(Select, (3, 5), r#"dense_rank().over(Window::order_by("k"))"#, dense_rank().over(Window::order_by("k"))),
        case(Select, (3, 5), r#"lag("j").over(Window::order_by("id"))"#, lag("j").over(Window::order_by("id"))),
        case(Select, (3, 5), r#"lag_with_offset("j", 2).over(Window::order_by("id"))"#, lag_with_offset("j", 2).over(Window::order_by("id"))),
        case(Select, (3, 5), r#"lag_with_default("t", 2, "s").over(Window::order_by("id"))"#, lag_with_default("t", 2, "s").over(Window::order_by("id"))),
        case(Select, (3, 5), r#"lead("j").over(Window::order_by("id"))"#, lead("j").over(Window::order_by("id"))),
        case(Select, (3, 5), r#"lead_with_offset("j", 2).over(Window::order_by("id"))"#, lead_with_offset("j", 2).over(Window::order_by("id"))),
        case(Select, (3, 5), r#"lead_with_default("t", 2, "s").over(Window::order_by("id"))"#, lead_with_default("t", 2, "s").over(Window::order_by("id"))),
        case(Select, (3, 5), r#"nth_value("n", 2).over(Window::order_by("id"))"#, nth_value("n", 2).over(Window::order_by("id"))),
        case(Select, (3, 5), r#"nth_value_ignore_nulls("n", 2).over(Window::order_by("id"))"#, nth_value_ignore_nulls("n", 2).over(Window::order_by("id"))),
        case(Select, (3, 5), r#"ntile(3).over(Window::order_by("id"))"#, ntile(3).over(Window::order_by("id"))),
        case(Select, (3, 5), r#"percent_rank().over(Window::order_by("k"))"#, percent_rank().over(Window::order_by("k"))),
        case(Select, (3, 5), r#"rank().over(Window::order_by("k"))"#, rank().over(Window::order_by("k"))),
        case(Select, (3, 5), r#"row_number().over(Window::order_by("id"))"#, row_number().over(Window::order_by("id"))),
    ]
}
