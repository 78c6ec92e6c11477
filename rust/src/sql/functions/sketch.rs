// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Sketches: small summaries, as bytes, that estimate distinct counts and quantiles.

use super::support::*;

/// An aggregate: a HyperLogLog sketch of the distinct values.
pub fn hll_sketch_agg(col: impl IntoColumn) -> Column {
    jvm("hll_sketch_agg", vec![col.column_term()])
}

/// As [`hll_sketch_agg`], with 2^`log2_buckets` buckets in place of 2^12.
pub fn hll_sketch_agg_with_size(col: impl IntoColumn, log2_buckets: i32) -> Column {
    jvm("hll_sketch_agg", vec![col.column_term(), plain(log2_buckets)])
}

/// An aggregate: merges HyperLogLog sketches of one size.
pub fn hll_union_agg(sketch: impl IntoColumn) -> Column {
    jvm("hll_union_agg", vec![sketch.column_term()])
}

/// As [`hll_union_agg`], for sketches whose sizes differ.
pub fn hll_union_agg_any_size(sketch: impl IntoColumn) -> Column {
    jvm("hll_union_agg", vec![sketch.column_term(), plain(true)])
}

/// An aggregate: a KLL sketch of the distribution of bigint values. Needs Spark 4.1.
pub fn kll_sketch_agg_bigint(col: impl IntoColumn) -> Column {
    jvm("kll_sketch_agg_bigint", vec![col.column_term()]).since(4, 1, "kll_sketch_agg_bigint")
}

/// An aggregate: a KLL sketch of the distribution of float values. Needs Spark 4.1.
pub fn kll_sketch_agg_float(col: impl IntoColumn) -> Column {
    jvm("kll_sketch_agg_float", vec![col.column_term()]).since(4, 1, "kll_sketch_agg_float")
}

/// An aggregate: a KLL sketch of the distribution of double values. Needs Spark 4.1.
pub fn kll_sketch_agg_double(col: impl IntoColumn) -> Column {
    jvm("kll_sketch_agg_double", vec![col.column_term()]).since(4, 1, "kll_sketch_agg_double")
}

/// As [`kll_sketch_agg_bigint`], with a size of `k` in place of 200. Needs Spark 4.1.
pub fn kll_sketch_agg_bigint_with_size(col: impl IntoColumn, k: i32) -> Column {
    jvm("kll_sketch_agg_bigint", vec![col.column_term(), plain(k)]).since(
        4,
        1,
        "kll_sketch_agg_bigint_with_size",
    )
}

/// As [`kll_sketch_agg_float`], with a size of `k` in place of 200. Needs Spark 4.1.
pub fn kll_sketch_agg_float_with_size(col: impl IntoColumn, k: i32) -> Column {
    jvm("kll_sketch_agg_float", vec![col.column_term(), plain(k)]).since(
        4,
        1,
        "kll_sketch_agg_float_with_size",
    )
}

/// As [`kll_sketch_agg_double`], with a size of `k` in place of 200. Needs Spark 4.1.
pub fn kll_sketch_agg_double_with_size(col: impl IntoColumn, k: i32) -> Column {
    jvm("kll_sketch_agg_double", vec![col.column_term(), plain(k)]).since(
        4,
        1,
        "kll_sketch_agg_double_with_size",
    )
}

/// An aggregate: merges KLL sketches of bigint values. Needs Spark 4.1.
pub fn kll_merge_agg_bigint(sketch: impl IntoColumn) -> Column {
    jvm("kll_merge_agg_bigint", vec![sketch.column_term()]).since(4, 1, "kll_merge_agg_bigint")
}

/// An aggregate: merges KLL sketches of float values. Needs Spark 4.1.
pub fn kll_merge_agg_float(sketch: impl IntoColumn) -> Column {
    jvm("kll_merge_agg_float", vec![sketch.column_term()]).since(4, 1, "kll_merge_agg_float")
}

/// An aggregate: merges KLL sketches of double values. Needs Spark 4.1.
pub fn kll_merge_agg_double(sketch: impl IntoColumn) -> Column {
    jvm("kll_merge_agg_double", vec![sketch.column_term()]).since(4, 1, "kll_merge_agg_double")
}

/// As [`kll_merge_agg_bigint`], into a sketch of size `k`. Needs Spark 4.1.
pub fn kll_merge_agg_bigint_with_size(sketch: impl IntoColumn, k: i32) -> Column {
    jvm("kll_merge_agg_bigint", vec![sketch.column_term(), plain(k)]).since(
        4,
        1,
        "kll_merge_agg_bigint_with_size",
    )
}

/// As [`kll_merge_agg_float`], into a sketch of size `k`. Needs Spark 4.1.
pub fn kll_merge_agg_float_with_size(sketch: impl IntoColumn, k: i32) -> Column {
    jvm("kll_merge_agg_float", vec![sketch.column_term(), plain(k)]).since(
        4,
        1,
        "kll_merge_agg_float_with_size",
    )
}

/// As [`kll_merge_agg_double`], into a sketch of size `k`. Needs Spark 4.1.
pub fn kll_merge_agg_double_with_size(sketch: impl IntoColumn, k: i32) -> Column {
    jvm("kll_merge_agg_double", vec![sketch.column_term(), plain(k)]).since(
        4,
        1,
        "kll_merge_agg_double_with_size",
    )
}

/// An aggregate: a Theta sketch of the distinct values. Needs Spark 4.1.
pub fn theta_sketch_agg(col: impl IntoColumn) -> Column {
    jvm("theta_sketch_agg", vec![col.column_term()]).since(4, 1, "theta_sketch_agg")
}

/// As [`theta_sketch_agg`], keeping 2^`log2_entries` entries in place of 2^12. Needs Spark 4.1.
pub fn theta_sketch_agg_with_size(col: impl IntoColumn, log2_entries: i32) -> Column {
    jvm("theta_sketch_agg", vec![col.column_term(), plain(log2_entries)]).since(
        4,
        1,
        "theta_sketch_agg_with_size",
    )
}

/// An aggregate: a Theta sketch of the values that are in every one. Needs Spark 4.1.
pub fn theta_intersection_agg(sketch: impl IntoColumn) -> Column {
    jvm("theta_intersection_agg", vec![sketch.column_term()]).since(4, 1, "theta_intersection_agg")
}

/// An aggregate: a Theta sketch of the values that are in any. Needs Spark 4.1.
pub fn theta_union_agg(sketch: impl IntoColumn) -> Column {
    jvm("theta_union_agg", vec![sketch.column_term()]).since(4, 1, "theta_union_agg")
}

/// As [`theta_union_agg`], keeping 2^`log2_entries` entries. Needs Spark 4.1.
pub fn theta_union_agg_with_size(sketch: impl IntoColumn, log2_entries: i32) -> Column {
    jvm("theta_union_agg", vec![sketch.column_term(), plain(log2_entries)]).since(
        4,
        1,
        "theta_union_agg_with_size",
    )
}

/// An aggregate: a Tuple sketch of the distinct keys, each with the sum of its double summaries.
/// Needs Spark 4.2.
pub fn tuple_sketch_agg_double(key: impl IntoColumn, summary: impl IntoColumn) -> Column {
    jvm("tuple_sketch_agg_double", vec![key.column_term(), summary.column_term()]).since(
        4,
        2,
        "tuple_sketch_agg_double",
    )
}

/// An aggregate: a Tuple sketch of the distinct keys, each with the sum of its integer summaries.
/// Needs Spark 4.2.
pub fn tuple_sketch_agg_integer(key: impl IntoColumn, summary: impl IntoColumn) -> Column {
    jvm("tuple_sketch_agg_integer", vec![key.column_term(), summary.column_term()]).since(
        4,
        2,
        "tuple_sketch_agg_integer",
    )
}

/// As [`tuple_sketch_agg_double`], with a size other than 2^12 and a way to merge summaries. Needs
/// Spark 4.2.
pub fn tuple_sketch_agg_double_with_options(
    key: impl IntoColumn,
    summary: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_sketch_agg_double",
        vec![key.column_term(), summary.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_sketch_agg_double_with_options")
}

/// As [`tuple_sketch_agg_integer`], with a size other than 2^12 and a way to merge summaries. Needs
/// Spark 4.2.
pub fn tuple_sketch_agg_integer_with_options(
    key: impl IntoColumn,
    summary: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_sketch_agg_integer",
        vec![key.column_term(), summary.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_sketch_agg_integer_with_options")
}

/// An aggregate: a Tuple sketch of the keys that are in every one, with double summaries summed.
/// Needs Spark 4.2.
pub fn tuple_intersection_agg_double(sketch: impl IntoColumn) -> Column {
    jvm("tuple_intersection_agg_double", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_intersection_agg_double",
    )
}

/// An aggregate: a Tuple sketch of the keys that are in every one, with integer summaries summed.
/// Needs Spark 4.2.
pub fn tuple_intersection_agg_integer(sketch: impl IntoColumn) -> Column {
    jvm("tuple_intersection_agg_integer", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_intersection_agg_integer",
    )
}

/// As [`tuple_intersection_agg_double`], with a way to merge summaries. Needs Spark 4.2.
pub fn tuple_intersection_agg_double_with_mode(
    sketch: impl IntoColumn,
    mode: SummaryMode,
) -> Column {
    jvm("tuple_intersection_agg_double", vec![sketch.column_term(), plain(mode.name())]).since(
        4,
        2,
        "tuple_intersection_agg_double_with_mode",
    )
}

/// As [`tuple_intersection_agg_integer`], with a way to merge summaries. Needs Spark 4.2.
pub fn tuple_intersection_agg_integer_with_mode(
    sketch: impl IntoColumn,
    mode: SummaryMode,
) -> Column {
    jvm("tuple_intersection_agg_integer", vec![sketch.column_term(), plain(mode.name())]).since(
        4,
        2,
        "tuple_intersection_agg_integer_with_mode",
    )
}

/// An aggregate: a Tuple sketch of the keys that are in any, with double summaries summed. Needs
/// Spark 4.2.
pub fn tuple_union_agg_double(sketch: impl IntoColumn) -> Column {
    jvm("tuple_union_agg_double", vec![sketch.column_term()]).since(4, 2, "tuple_union_agg_double")
}

/// An aggregate: a Tuple sketch of the keys that are in any, with integer summaries summed. Needs
/// Spark 4.2.
pub fn tuple_union_agg_integer(sketch: impl IntoColumn) -> Column {
    jvm("tuple_union_agg_integer", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_union_agg_integer",
    )
}

/// As [`tuple_union_agg_double`], with a size other than 2^12 and a way to merge summaries. Needs
/// Spark 4.2.
pub fn tuple_union_agg_double_with_options(
    sketch: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_union_agg_double",
        vec![sketch.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_union_agg_double_with_options")
}

/// As [`tuple_union_agg_integer`], with a size other than 2^12 and a way to merge summaries. Needs
/// Spark 4.2.
pub fn tuple_union_agg_integer_with_options(
    sketch: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_union_agg_integer",
        vec![sketch.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_union_agg_integer_with_options")
}

/// The number of distinct values that a HyperLogLog sketch estimates.
pub fn hll_sketch_estimate(sketch: impl IntoColumn) -> Column {
    jvm("hll_sketch_estimate", vec![sketch.column_term()])
}

/// Merges two HyperLogLog sketches of one size.
pub fn hll_union(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("hll_union", vec![left.column_term(), right.column_term()])
}

/// As [`hll_union`], for sketches whose sizes differ.
pub fn hll_union_any_size(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("hll_union", vec![left.column_term(), right.column_term(), plain(true)])
}

/// How many bigint values went into a KLL sketch. Needs Spark 4.1.
pub fn kll_sketch_get_n_bigint(sketch: impl IntoColumn) -> Column {
    jvm("kll_sketch_get_n_bigint", vec![sketch.column_term()]).since(
        4,
        1,
        "kll_sketch_get_n_bigint",
    )
}

/// How many float values went into a KLL sketch. Needs Spark 4.1.
pub fn kll_sketch_get_n_float(sketch: impl IntoColumn) -> Column {
    jvm("kll_sketch_get_n_float", vec![sketch.column_term()]).since(4, 1, "kll_sketch_get_n_float")
}

/// How many double values went into a KLL sketch. Needs Spark 4.1.
pub fn kll_sketch_get_n_double(sketch: impl IntoColumn) -> Column {
    jvm("kll_sketch_get_n_double", vec![sketch.column_term()]).since(
        4,
        1,
        "kll_sketch_get_n_double",
    )
}

/// The bigint value at a constant rank from 0 to 1 in a KLL sketch, or at each in an array. Needs
/// Spark 4.1.
pub fn kll_sketch_get_quantile_bigint(
    sketch: impl IntoColumn,
    rank: impl IntoColumnOrNumber,
) -> Column {
    jvm("kll_sketch_get_quantile_bigint", vec![sketch.column_term(), rank.number_term()]).since(
        4,
        1,
        "kll_sketch_get_quantile_bigint",
    )
}

/// The float value at a constant rank from 0 to 1 in a KLL sketch, or at each in an array. Needs
/// Spark 4.1.
pub fn kll_sketch_get_quantile_float(
    sketch: impl IntoColumn,
    rank: impl IntoColumnOrNumber,
) -> Column {
    jvm("kll_sketch_get_quantile_float", vec![sketch.column_term(), rank.number_term()]).since(
        4,
        1,
        "kll_sketch_get_quantile_float",
    )
}

/// The double value at a constant rank from 0 to 1 in a KLL sketch, or at each in an array. Needs
/// Spark 4.1.
pub fn kll_sketch_get_quantile_double(
    sketch: impl IntoColumn,
    rank: impl IntoColumnOrNumber,
) -> Column {
    jvm("kll_sketch_get_quantile_double", vec![sketch.column_term(), rank.number_term()]).since(
        4,
        1,
        "kll_sketch_get_quantile_double",
    )
}

/// The rank from 0 to 1 of a constant bigint value in a KLL sketch, or of each in an array. Needs
/// Spark 4.1.
pub fn kll_sketch_get_rank_bigint(
    sketch: impl IntoColumn,
    value: impl IntoColumnOrNumber,
) -> Column {
    jvm("kll_sketch_get_rank_bigint", vec![sketch.column_term(), value.number_term()]).since(
        4,
        1,
        "kll_sketch_get_rank_bigint",
    )
}

/// The rank from 0 to 1 of a constant float value in a KLL sketch, or of each in an array. Needs
/// Spark 4.1.
pub fn kll_sketch_get_rank_float(
    sketch: impl IntoColumn,
    value: impl IntoColumnOrNumber,
) -> Column {
    jvm("kll_sketch_get_rank_float", vec![sketch.column_term(), value.number_term()]).since(
        4,
        1,
        "kll_sketch_get_rank_float",
    )
}

/// The rank from 0 to 1 of a constant double value in a KLL sketch, or of each in an array. Needs
/// Spark 4.1.
pub fn kll_sketch_get_rank_double(
    sketch: impl IntoColumn,
    value: impl IntoColumnOrNumber,
) -> Column {
    jvm("kll_sketch_get_rank_double", vec![sketch.column_term(), value.number_term()]).since(
        4,
        1,
        "kll_sketch_get_rank_double",
    )
}

/// Merges two KLL sketches of bigint values. Needs Spark 4.1.
pub fn kll_sketch_merge_bigint(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("kll_sketch_merge_bigint", vec![left.column_term(), right.column_term()]).since(
        4,
        1,
        "kll_sketch_merge_bigint",
    )
}

/// Merges two KLL sketches of float values. Needs Spark 4.1.
pub fn kll_sketch_merge_float(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("kll_sketch_merge_float", vec![left.column_term(), right.column_term()]).since(
        4,
        1,
        "kll_sketch_merge_float",
    )
}

/// Merges two KLL sketches of double values. Needs Spark 4.1.
pub fn kll_sketch_merge_double(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("kll_sketch_merge_double", vec![left.column_term(), right.column_term()]).since(
        4,
        1,
        "kll_sketch_merge_double",
    )
}

/// Describes a KLL sketch of bigint values in words. Needs Spark 4.1.
pub fn kll_sketch_to_string_bigint(sketch: impl IntoColumn) -> Column {
    jvm("kll_sketch_to_string_bigint", vec![sketch.column_term()]).since(
        4,
        1,
        "kll_sketch_to_string_bigint",
    )
}

/// Describes a KLL sketch of float values in words. Needs Spark 4.1.
pub fn kll_sketch_to_string_float(sketch: impl IntoColumn) -> Column {
    jvm("kll_sketch_to_string_float", vec![sketch.column_term()]).since(
        4,
        1,
        "kll_sketch_to_string_float",
    )
}

/// Describes a KLL sketch of double values in words. Needs Spark 4.1.
pub fn kll_sketch_to_string_double(sketch: impl IntoColumn) -> Column {
    jvm("kll_sketch_to_string_double", vec![sketch.column_term()]).since(
        4,
        1,
        "kll_sketch_to_string_double",
    )
}

/// A Theta sketch of the values that are in `left` and not in `right`. Needs Spark 4.1.
pub fn theta_difference(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("theta_difference", vec![left.column_term(), right.column_term()]).since(
        4,
        1,
        "theta_difference",
    )
}

/// A Theta sketch of the values that are in both. Needs Spark 4.1.
pub fn theta_intersection(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("theta_intersection", vec![left.column_term(), right.column_term()]).since(
        4,
        1,
        "theta_intersection",
    )
}

/// The number of distinct values that a Theta sketch estimates. Needs Spark 4.1.
pub fn theta_sketch_estimate(sketch: impl IntoColumn) -> Column {
    jvm("theta_sketch_estimate", vec![sketch.column_term()]).since(4, 1, "theta_sketch_estimate")
}

/// A Theta sketch of the values that are in either. Needs Spark 4.1.
pub fn theta_union(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("theta_union", vec![left.column_term(), right.column_term()]).since(4, 1, "theta_union")
}

/// As [`theta_union`], keeping 2^`log2_entries` entries in place of 2^12. Needs Spark 4.1.
pub fn theta_union_with_size(
    left: impl IntoColumn,
    right: impl IntoColumn,
    log2_entries: i32,
) -> Column {
    jvm("theta_union", vec![left.column_term(), right.column_term(), plain(log2_entries)]).since(
        4,
        1,
        "theta_union_with_size",
    )
}

/// A Tuple sketch, with double summaries, of the keys that are in `left` and not in `right`. Needs
/// Spark 4.2.
pub fn tuple_difference_double(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("tuple_difference_double", vec![left.column_term(), right.column_term()]).since(
        4,
        2,
        "tuple_difference_double",
    )
}

/// A Tuple sketch, with integer summaries, of the keys that are in `left` and not in `right`. Needs
/// Spark 4.2.
pub fn tuple_difference_integer(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("tuple_difference_integer", vec![left.column_term(), right.column_term()]).since(
        4,
        2,
        "tuple_difference_integer",
    )
}

/// As [`tuple_difference_double`], less the keys of a Theta sketch. Needs Spark 4.2.
pub fn tuple_difference_theta_double(tuple: impl IntoColumn, theta: impl IntoColumn) -> Column {
    jvm("tuple_difference_theta_double", vec![tuple.column_term(), theta.column_term()]).since(
        4,
        2,
        "tuple_difference_theta_double",
    )
}

/// As [`tuple_difference_integer`], less the keys of a Theta sketch. Needs Spark 4.2.
pub fn tuple_difference_theta_integer(tuple: impl IntoColumn, theta: impl IntoColumn) -> Column {
    jvm("tuple_difference_theta_integer", vec![tuple.column_term(), theta.column_term()]).since(
        4,
        2,
        "tuple_difference_theta_integer",
    )
}

/// A Tuple sketch of the keys that are in both, with double summaries summed. Needs Spark 4.2.
pub fn tuple_intersection_double(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("tuple_intersection_double", vec![left.column_term(), right.column_term()]).since(
        4,
        2,
        "tuple_intersection_double",
    )
}

/// A Tuple sketch of the keys that are in both, with integer summaries summed. Needs Spark 4.2.
pub fn tuple_intersection_integer(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("tuple_intersection_integer", vec![left.column_term(), right.column_term()]).since(
        4,
        2,
        "tuple_intersection_integer",
    )
}

/// As [`tuple_intersection_double`], with a way to merge summaries. Needs Spark 4.2.
pub fn tuple_intersection_double_with_mode(
    left: impl IntoColumn,
    right: impl IntoColumn,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_intersection_double",
        vec![left.column_term(), right.column_term(), plain(mode.name())],
    )
    .since(4, 2, "tuple_intersection_double_with_mode")
}

/// As [`tuple_intersection_integer`], with a way to merge summaries. Needs Spark 4.2.
pub fn tuple_intersection_integer_with_mode(
    left: impl IntoColumn,
    right: impl IntoColumn,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_intersection_integer",
        vec![left.column_term(), right.column_term(), plain(mode.name())],
    )
    .since(4, 2, "tuple_intersection_integer_with_mode")
}

/// As [`tuple_intersection_double`], with a Theta sketch. Needs Spark 4.2.
pub fn tuple_intersection_theta_double(tuple: impl IntoColumn, theta: impl IntoColumn) -> Column {
    jvm("tuple_intersection_theta_double", vec![tuple.column_term(), theta.column_term()]).since(
        4,
        2,
        "tuple_intersection_theta_double",
    )
}

/// As [`tuple_intersection_integer`], with a Theta sketch. Needs Spark 4.2.
pub fn tuple_intersection_theta_integer(tuple: impl IntoColumn, theta: impl IntoColumn) -> Column {
    jvm("tuple_intersection_theta_integer", vec![tuple.column_term(), theta.column_term()]).since(
        4,
        2,
        "tuple_intersection_theta_integer",
    )
}

/// As [`tuple_intersection_theta_double`], with a way to merge summaries. Needs Spark 4.2.
pub fn tuple_intersection_theta_double_with_mode(
    tuple: impl IntoColumn,
    theta: impl IntoColumn,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_intersection_theta_double",
        vec![tuple.column_term(), theta.column_term(), plain(mode.name())],
    )
    .since(4, 2, "tuple_intersection_theta_double_with_mode")
}

/// As [`tuple_intersection_theta_integer`], with a way to merge summaries. Needs Spark 4.2.
pub fn tuple_intersection_theta_integer_with_mode(
    tuple: impl IntoColumn,
    theta: impl IntoColumn,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_intersection_theta_integer",
        vec![tuple.column_term(), theta.column_term(), plain(mode.name())],
    )
    .since(4, 2, "tuple_intersection_theta_integer_with_mode")
}

/// The number of distinct keys that a Tuple sketch with double summaries estimates. Needs Spark
/// 4.2.
pub fn tuple_sketch_estimate_double(sketch: impl IntoColumn) -> Column {
    jvm("tuple_sketch_estimate_double", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_sketch_estimate_double",
    )
}

/// The number of distinct keys that a Tuple sketch with integer summaries estimates. Needs Spark
/// 4.2.
pub fn tuple_sketch_estimate_integer(sketch: impl IntoColumn) -> Column {
    jvm("tuple_sketch_estimate_integer", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_sketch_estimate_integer",
    )
}

/// The sum of a Tuple sketch's double summaries. Needs Spark 4.2.
pub fn tuple_sketch_summary_double(sketch: impl IntoColumn) -> Column {
    jvm("tuple_sketch_summary_double", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_sketch_summary_double",
    )
}

/// The sum of a Tuple sketch's integer summaries. Needs Spark 4.2.
pub fn tuple_sketch_summary_integer(sketch: impl IntoColumn) -> Column {
    jvm("tuple_sketch_summary_integer", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_sketch_summary_integer",
    )
}

/// A Tuple sketch's double summaries, merged into one by `mode`. Needs Spark 4.2.
pub fn tuple_sketch_summary_double_with_mode(sketch: impl IntoColumn, mode: SummaryMode) -> Column {
    jvm("tuple_sketch_summary_double", vec![sketch.column_term(), plain(mode.name())]).since(
        4,
        2,
        "tuple_sketch_summary_double_with_mode",
    )
}

/// A Tuple sketch's integer summaries, merged into one by `mode`. Needs Spark 4.2.
pub fn tuple_sketch_summary_integer_with_mode(
    sketch: impl IntoColumn,
    mode: SummaryMode,
) -> Column {
    jvm("tuple_sketch_summary_integer", vec![sketch.column_term(), plain(mode.name())]).since(
        4,
        2,
        "tuple_sketch_summary_integer_with_mode",
    )
}

/// The share of its keys that a Tuple sketch with double summaries has kept. Needs Spark 4.2.
pub fn tuple_sketch_theta_double(sketch: impl IntoColumn) -> Column {
    jvm("tuple_sketch_theta_double", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_sketch_theta_double",
    )
}

/// The share of its keys that a Tuple sketch with integer summaries has kept. Needs Spark 4.2.
pub fn tuple_sketch_theta_integer(sketch: impl IntoColumn) -> Column {
    jvm("tuple_sketch_theta_integer", vec![sketch.column_term()]).since(
        4,
        2,
        "tuple_sketch_theta_integer",
    )
}

/// A Tuple sketch of the keys that are in either, with double summaries summed. Needs Spark 4.2.
pub fn tuple_union_double(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("tuple_union_double", vec![left.column_term(), right.column_term()]).since(
        4,
        2,
        "tuple_union_double",
    )
}

/// A Tuple sketch of the keys that are in either, with integer summaries summed. Needs Spark 4.2.
pub fn tuple_union_integer(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("tuple_union_integer", vec![left.column_term(), right.column_term()]).since(
        4,
        2,
        "tuple_union_integer",
    )
}

/// As [`tuple_union_double`], with a size other than 2^12 and a way to merge summaries. Needs Spark
/// 4.2.
pub fn tuple_union_double_with_options(
    left: impl IntoColumn,
    right: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_union_double",
        vec![left.column_term(), right.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_union_double_with_options")
}

/// As [`tuple_union_integer`], with a size other than 2^12 and a way to merge summaries. Needs
/// Spark 4.2.
pub fn tuple_union_integer_with_options(
    left: impl IntoColumn,
    right: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_union_integer",
        vec![left.column_term(), right.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_union_integer_with_options")
}

/// As [`tuple_union_double`], with a Theta sketch. Needs Spark 4.2.
pub fn tuple_union_theta_double(tuple: impl IntoColumn, theta: impl IntoColumn) -> Column {
    jvm("tuple_union_theta_double", vec![tuple.column_term(), theta.column_term()]).since(
        4,
        2,
        "tuple_union_theta_double",
    )
}

/// As [`tuple_union_integer`], with a Theta sketch. Needs Spark 4.2.
pub fn tuple_union_theta_integer(tuple: impl IntoColumn, theta: impl IntoColumn) -> Column {
    jvm("tuple_union_theta_integer", vec![tuple.column_term(), theta.column_term()]).since(
        4,
        2,
        "tuple_union_theta_integer",
    )
}

/// As [`tuple_union_theta_double`], with a size other than 2^12 and a way to merge summaries. Needs
/// Spark 4.2.
pub fn tuple_union_theta_double_with_options(
    tuple: impl IntoColumn,
    theta: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_union_theta_double",
        vec![tuple.column_term(), theta.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_union_theta_double_with_options")
}

/// As [`tuple_union_theta_integer`], with a size other than 2^12 and a way to merge summaries.
/// Needs Spark 4.2.
pub fn tuple_union_theta_integer_with_options(
    tuple: impl IntoColumn,
    theta: impl IntoColumn,
    log2_entries: i32,
    mode: SummaryMode,
) -> Column {
    jvm(
        "tuple_union_theta_integer",
        vec![tuple.column_term(), theta.column_term(), plain(log2_entries), plain(mode.name())],
    )
    .since(4, 2, "tuple_union_theta_integer_with_options")
}
