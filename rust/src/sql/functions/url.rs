// Written by scripts/generate. Change its data and run it; edits here are lost.

//! URLs.

use super::support::*;

/// One part of a URL. `part` is a [`UrlPart`], or a column of their names.
pub fn parse_url(url: impl IntoColumn, part: impl IntoColumn) -> Column {
    jvm("parse_url", vec![url.column_term(), part.column_term()])
}

/// With [`UrlPart::Query`], the value of one of the query's parameters.
pub fn parse_url_with_key(
    url: impl IntoColumn,
    part: impl IntoColumn,
    key: impl IntoColumn,
) -> Column {
    jvm("parse_url", vec![url.column_term(), part.column_term(), key.column_term()])
}

/// As [`parse_url`], but null for a malformed URL. Needs Spark 4.0.
pub fn try_parse_url(url: impl IntoColumn, part: impl IntoColumn) -> Column {
    jvm("try_parse_url", vec![url.column_term(), part.column_term()]).since(4, 0, "try_parse_url")
}

/// As [`parse_url_with_key`], but null for a malformed URL. Needs Spark 4.0.
pub fn try_parse_url_with_key(
    url: impl IntoColumn,
    part: impl IntoColumn,
    key: impl IntoColumn,
) -> Column {
    jvm("try_parse_url", vec![url.column_term(), part.column_term(), key.column_term()]).since(
        4,
        0,
        "try_parse_url_with_key",
    )
}

/// As [`url_decode`], but null for bad input. Needs Spark 4.0.
pub fn try_url_decode(col: impl IntoColumn) -> Column {
    jvm("try_url_decode", vec![col.column_term()]).since(4, 0, "try_url_decode")
}

/// Undoes the escapes of a web form.
pub fn url_decode(col: impl IntoColumn) -> Column {
    jvm("url_decode", vec![col.column_term()])
}

/// Escapes text as a web form does.
pub fn url_encode(col: impl IntoColumn) -> Column {
    jvm("url_encode", vec![col.column_term()])
}
