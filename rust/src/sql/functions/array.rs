// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Arrays.

use super::support::*;

/// An array of the values.
pub fn array(cols: impl IntoColumns) -> Column {
    jvm("array", vec![plain(cols.into_columns())])
}

/// The array with `value` at its end.
pub fn array_append(array: impl IntoColumn, value: impl IntoOperand) -> Column {
    jvm("array_append", vec![array.column_term(), value.operand_term()])
}

/// The array without its nulls.
pub fn array_compact(array: impl IntoColumn) -> Column {
    jvm("array_compact", vec![array.column_term()])
}

/// Whether the array holds `value`.
pub fn array_contains(array: impl IntoColumn, value: impl IntoOperand) -> Column {
    jvm("array_contains", vec![array.column_term(), value.operand_term()])
}

/// The array without repeats.
pub fn array_distinct(array: impl IntoColumn) -> Column {
    jvm("array_distinct", vec![array.column_term()])
}

/// The distinct elements of `left` that are not in `right`.
pub fn array_except(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("array_except", vec![left.column_term(), right.column_term()])
}

/// The array with `value` at a position from 1, or back from -1.
pub fn array_insert(
    array: impl IntoColumn,
    position: impl IntoColumnOrNumber,
    value: impl IntoOperand,
) -> Column {
    jvm("array_insert", vec![array.column_term(), position.number_term(), value.operand_term()])
}

/// The distinct elements that are in both.
pub fn array_intersect(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("array_intersect", vec![left.column_term(), right.column_term()])
}

/// Joins the strings with a delimiter, and skips nulls.
pub fn array_join(array: impl IntoColumn, delimiter: impl AsRef<str>) -> Column {
    jvm("array_join", vec![array.column_term(), plain(delimiter.as_ref())])
}

/// As [`array_join`], with text in place of each null.
pub fn array_join_with_null_replacement(
    array: impl IntoColumn,
    delimiter: impl AsRef<str>,
    null_replacement: impl AsRef<str>,
) -> Column {
    jvm(
        "array_join",
        vec![array.column_term(), plain(delimiter.as_ref()), plain(null_replacement.as_ref())],
    )
}

/// The greatest element.
pub fn array_max(array: impl IntoColumn) -> Column {
    jvm("array_max", vec![array.column_term()])
}

/// The least element.
pub fn array_min(array: impl IntoColumn) -> Column {
    jvm("array_min", vec![array.column_term()])
}

/// The position from 1 where `value` first occurs, or 0.
pub fn array_position(array: impl IntoColumn, value: impl IntoOperand) -> Column {
    jvm("array_position", vec![array.column_term(), value.operand_term()])
}

/// The array with `value` at its start.
pub fn array_prepend(array: impl IntoColumn, value: impl IntoOperand) -> Column {
    jvm("array_prepend", vec![array.column_term(), value.operand_term()])
}

/// The array without any element that equals `value`.
pub fn array_remove(array: impl IntoColumn, value: impl IntoOperand) -> Column {
    jvm("array_remove", vec![array.column_term(), value.operand_term()])
}

/// An array that holds the value `times` times.
pub fn array_repeat(col: impl IntoColumn, times: impl IntoColumnOrNumber) -> Column {
    jvm("array_repeat", vec![col.column_term(), times.number_term()])
}

/// The number of elements; null for a null array.
pub fn array_size(array: impl IntoColumn) -> Column {
    jvm("array_size", vec![array.column_term()])
}

/// The distinct elements that are in either.
pub fn array_union(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("array_union", vec![left.column_term(), right.column_term()])
}

/// Whether the two share an element that is not null.
pub fn arrays_overlap(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("arrays_overlap", vec![left.column_term(), right.column_term()])
}

/// An array of structs, each with the elements at one position.
pub fn arrays_zip(arrays: impl IntoColumns) -> Column {
    jvm("arrays_zip", vec![plain(arrays.into_columns())])
}

/// Joins an array of arrays into one.
pub fn flatten(arrays: impl IntoColumn) -> Column {
    jvm("flatten", vec![arrays.column_term()])
}

/// The element at an index from 0, or null outside the array.
pub fn get(array: impl IntoColumn, index: impl IntoColumnOrNumber) -> Column {
    jvm("get", vec![array.column_term(), index.number_term()])
}

/// The numbers or dates from `start` to `stop`, both included, by ones.
pub fn sequence(start: impl IntoColumnOrNumber, stop: impl IntoColumnOrNumber) -> Column {
    jvm("sequence", vec![start.number_term(), stop.number_term()])
}

/// As [`sequence`], by a number or an interval.
pub fn sequence_with_step(
    start: impl IntoColumnOrNumber,
    stop: impl IntoColumnOrNumber,
    step: impl IntoColumnOrNumber,
) -> Column {
    jvm("sequence", vec![start.number_term(), stop.number_term(), step.number_term()])
}

/// The array in a random order. The seed is drawn now, so clones of the column agree.
pub fn shuffle(array: impl IntoColumn) -> Column {
    shuffled(array.column_term(), new_seed())
}

/// As [`shuffle`], the same on each run with the same partitions.
pub fn shuffle_with_seed(array: impl IntoColumn, seed: i64) -> Column {
    shuffled(array.column_term(), plain(seed))
}

/// Up to `length` elements from a position from 1, or back from -1.
pub fn slice(
    array: impl IntoColumn,
    start: impl IntoColumnOrNumber,
    length: impl IntoColumnOrNumber,
) -> Column {
    jvm("slice", vec![array.column_term(), start.number_term(), length.number_term()])
}

/// The array from least to greatest, with nulls first.
pub fn sort_array(array: impl IntoColumn) -> Column {
    jvm("sort_array", vec![array.column_term()])
}

/// The array from greatest to least, with nulls last.
pub fn sort_array_desc(array: impl IntoColumn) -> Column {
    jvm("sort_array", vec![array.column_term(), plain(false)])
}
