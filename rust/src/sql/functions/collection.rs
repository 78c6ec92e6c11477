// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Arrays and maps alike, and functions that take a closure.

use super::support::*;

/// Folds an array: `merge` takes the result so far and the next element.
pub fn aggregate(
    array: impl IntoColumn,
    initial: impl IntoColumn,
    merge: impl FnOnce(Column, Column) -> Column,
) -> Column {
    sql("aggregate", vec![array.column_term(), initial.column_term(), lambda(|[x, y]| merge(x, y))])
}

/// Folds an array: `merge` takes the result so far and the next element.
pub fn reduce(
    array: impl IntoColumn,
    initial: impl IntoColumn,
    merge: impl FnOnce(Column, Column) -> Column,
) -> Column {
    sql("reduce", vec![array.column_term(), initial.column_term(), lambda(|[x, y]| merge(x, y))])
}

/// As [`aggregate`], and then passes the result through `finish`.
pub fn aggregate_with_finish(
    array: impl IntoColumn,
    initial: impl IntoColumn,
    merge: impl FnOnce(Column, Column) -> Column,
    finish: impl FnOnce(Column) -> Column,
) -> Column {
    sql(
        "aggregate",
        vec![
            array.column_term(),
            initial.column_term(),
            lambda(|[x, y]| merge(x, y)),
            lambda(|[x]| finish(x)),
        ],
    )
}

/// As [`reduce`], and then passes the result through `finish`.
pub fn reduce_with_finish(
    array: impl IntoColumn,
    initial: impl IntoColumn,
    merge: impl FnOnce(Column, Column) -> Column,
    finish: impl FnOnce(Column) -> Column,
) -> Column {
    sql(
        "reduce",
        vec![
            array.column_term(),
            initial.column_term(),
            lambda(|[x, y]| merge(x, y)),
            lambda(|[x]| finish(x)),
        ],
    )
}

/// The array from least to greatest, with nulls last.
pub fn array_sort(array: impl IntoColumn) -> Column {
    jvm("array_sort", vec![array.column_term()])
}

/// Sorts by `compare`, which is negative when its first argument goes first.
pub fn array_sort_with_comparator(
    array: impl IntoColumn,
    compare: impl FnOnce(Column, Column) -> Column,
) -> Column {
    sql("array_sort", vec![array.column_term(), lambda(|[x, y]| compare(x, y))])
}

/// The number of elements in an array, or of entries in a map.
pub fn cardinality(col: impl IntoColumn) -> Column {
    jvm("cardinality", vec![col.column_term()])
}

/// The number of elements in an array, or of entries in a map.
pub fn size(col: impl IntoColumn) -> Column {
    jvm("size", vec![col.column_term()])
}

/// Joins strings, bytes or arrays end to end; null if any is null.
pub fn concat(cols: impl IntoColumns) -> Column {
    jvm("concat", vec![plain(cols.into_columns())])
}

/// The element at a position from 1, or back from -1; or the map's value at a key.
pub fn element_at(col: impl IntoColumn, key: impl IntoOperand) -> Column {
    jvm("element_at", vec![col.column_term(), key.operand_term()])
}

/// Whether `test` holds for some element.
pub fn exists(array: impl IntoColumn, test: impl FnOnce(Column) -> Column) -> Column {
    sql("exists", vec![array.column_term(), lambda(|[x]| test(x))])
}

/// The elements for which `test` holds.
pub fn filter(array: impl IntoColumn, test: impl FnOnce(Column) -> Column) -> Column {
    sql("filter", vec![array.column_term(), lambda(|[x]| test(x))])
}

/// As [`filter`], where `test` also takes the index from 0.
pub fn filter_with_index(
    array: impl IntoColumn,
    test: impl FnOnce(Column, Column) -> Column,
) -> Column {
    sql("filter", vec![array.column_term(), lambda(|[x, y]| test(x, y))])
}

/// Whether `test` holds for every element.
pub fn forall(array: impl IntoColumn, test: impl FnOnce(Column) -> Column) -> Column {
    sql("forall", vec![array.column_term(), lambda(|[x]| test(x))])
}

/// The entries for whose key and value `test` holds.
pub fn map_filter(map: impl IntoColumn, test: impl FnOnce(Column, Column) -> Column) -> Column {
    sql("map_filter", vec![map.column_term(), lambda(|[x, y]| test(x, y))])
}

/// Merges two maps: `merge` takes a key and its value in each, or null.
pub fn map_zip_with(
    left: impl IntoColumn,
    right: impl IntoColumn,
    merge: impl FnOnce(Column, Column, Column) -> Column,
) -> Column {
    sql(
        "map_zip_with",
        vec![left.column_term(), right.column_term(), lambda(|[x, y, z]| merge(x, y, z))],
    )
}

/// A string or an array, back to front.
pub fn reverse(col: impl IntoColumn) -> Column {
    jvm("reverse", vec![col.column_term()])
}

/// Passes each element through `f`.
pub fn transform(array: impl IntoColumn, f: impl FnOnce(Column) -> Column) -> Column {
    sql("transform", vec![array.column_term(), lambda(|[x]| f(x))])
}

/// Passes each element and its index from 0 through `f`.
pub fn transform_with_index(
    array: impl IntoColumn,
    f: impl FnOnce(Column, Column) -> Column,
) -> Column {
    sql("transform", vec![array.column_term(), lambda(|[x, y]| f(x, y))])
}

/// Gives each entry the key that `f` makes of its key and value.
pub fn transform_keys(map: impl IntoColumn, f: impl FnOnce(Column, Column) -> Column) -> Column {
    sql("transform_keys", vec![map.column_term(), lambda(|[x, y]| f(x, y))])
}

/// Gives each entry the value that `f` makes of its key and value.
pub fn transform_values(map: impl IntoColumn, f: impl FnOnce(Column, Column) -> Column) -> Column {
    sql("transform_values", vec![map.column_term(), lambda(|[x, y]| f(x, y))])
}

/// As [`element_at`], but null beyond the array's end. A string here names a column.
pub fn try_element_at(col: impl IntoColumn, key: impl IntoColumnOrNumber) -> Column {
    jvm("try_element_at", vec![col.column_term(), key.number_term()])
}

/// Merges two arrays by position; the shorter is filled with nulls.
pub fn zip_with(
    left: impl IntoColumn,
    right: impl IntoColumn,
    merge: impl FnOnce(Column, Column) -> Column,
) -> Column {
    sql("zip_with", vec![left.column_term(), right.column_term(), lambda(|[x, y]| merge(x, y))])
}
