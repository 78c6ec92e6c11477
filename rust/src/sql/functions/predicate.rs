// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Tests on values.

use super::support::*;

/// Whether the two are equal, where null equals null and nothing else.
pub fn equal_null(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("equal_null", vec![left.column_term(), right.column_term()])
}

/// As [`like`], but ignores case.
pub fn ilike(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("ilike", vec![text.column_term(), pattern.column_term()])
}

/// As [`like_with_escape`], but ignores case.
pub fn ilike_with_escape(text: impl IntoColumn, pattern: impl IntoColumn, escape: char) -> Column {
    jvm("ilike", vec![text.column_term(), pattern.column_term(), constant(escape.to_string())])
}

/// Whether the value is a floating-point NaN.
pub fn isnan(col: impl IntoColumn) -> Column {
    jvm("isnan", vec![col.column_term()])
}

/// Whether there is a value.
pub fn isnotnull(col: impl IntoColumn) -> Column {
    jvm("isnotnull", vec![col.column_term()])
}

/// Whether the value is null.
pub fn isnull(col: impl IntoColumn) -> Column {
    jvm("isnull", vec![col.column_term()])
}

/// Whether the string fits an SQL pattern, where `%` is any text and `_` any character.
pub fn like(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("like", vec![text.column_term(), pattern.column_term()])
}

/// As [`like`], with `escape` in place of the backslash before a plain `%` or `_`.
pub fn like_with_escape(text: impl IntoColumn, pattern: impl IntoColumn, escape: char) -> Column {
    jvm("like", vec![text.column_term(), pattern.column_term(), constant(escape.to_string())])
}

/// Whether a Java regular expression matches anywhere in the string.
pub fn regexp(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("regexp", vec![text.column_term(), pattern.column_term()])
}

/// Whether a Java regular expression matches anywhere in the string.
pub fn regexp_like(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("regexp_like", vec![text.column_term(), pattern.column_term()])
}

/// Whether a Java regular expression matches anywhere in the string.
pub fn rlike(text: impl IntoColumn, pattern: impl IntoColumn) -> Column {
    jvm("rlike", vec![text.column_term(), pattern.column_term()])
}
