// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Aggregates, for `agg` or over a window. Most skip nulls.

use super::support::*;

/// One of the values, which may be null.
pub fn any_value(col: impl IntoColumn) -> Column {
    jvm("any_value", vec![col.column_term()])
}

/// One of the values that are not null.
pub fn any_value_ignore_nulls(col: impl IntoColumn) -> Column {
    jvm("any_value", vec![col.column_term(), constant(true)])
}

/// An estimate of the number of distinct values, typically within 5%.
pub fn approx_count_distinct(col: impl IntoColumn) -> Column {
    jvm("approx_count_distinct", vec![col.column_term()])
}

/// As [`approx_count_distinct`], with a relative standard deviation of `rsd`.
pub fn approx_count_distinct_with_rsd(col: impl IntoColumn, rsd: f64) -> Column {
    jvm("approx_count_distinct", vec![col.column_term(), plain(rsd)])
}

/// A value near a constant fraction of the way through the sorted values, or one for each in a
/// `Vec`.
pub fn approx_percentile(col: impl IntoColumn, fraction: impl IntoOperand) -> Column {
    jvm("approx_percentile", vec![col.column_term(), fraction.operand_term(), constant(10000)])
}

/// A value near a constant fraction of the way through the sorted values, or one for each in a
/// `Vec`.
pub fn percentile_approx(col: impl IntoColumn, fraction: impl IntoOperand) -> Column {
    jvm("percentile_approx", vec![col.column_term(), fraction.operand_term(), constant(10000)])
}

/// As [`approx_percentile`], with a rank that is off by at most 1 in `accuracy`.
pub fn approx_percentile_with_accuracy(
    col: impl IntoColumn,
    fraction: impl IntoOperand,
    accuracy: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "approx_percentile",
        vec![col.column_term(), fraction.operand_term(), accuracy.number_term()],
    )
}

/// As [`percentile_approx`], with a rank that is off by at most 1 in `accuracy`.
pub fn percentile_approx_with_accuracy(
    col: impl IntoColumn,
    fraction: impl IntoOperand,
    accuracy: impl IntoColumnOrNumber,
) -> Column {
    jvm(
        "percentile_approx",
        vec![col.column_term(), fraction.operand_term(), accuracy.number_term()],
    )
}

/// The values as an array, in no set order.
pub fn array_agg(col: impl IntoColumn) -> Column {
    jvm("array_agg", vec![col.column_term()])
}

/// The values as an array, in no set order.
pub fn collect_list(col: impl IntoColumn) -> Column {
    jvm("collect_list", vec![col.column_term()])
}

/// The arithmetic mean.
pub fn avg(col: impl IntoColumn) -> Column {
    jvm("avg", vec![col.column_term()])
}

/// The arithmetic mean.
pub fn mean(col: impl IntoColumn) -> Column {
    jvm("mean", vec![col.column_term()])
}

/// The bits that are set in every value.
pub fn bit_and(col: impl IntoColumn) -> Column {
    jvm("bit_and", vec![col.column_term()])
}

/// The bits that are set in any value.
pub fn bit_or(col: impl IntoColumn) -> Column {
    jvm("bit_or", vec![col.column_term()])
}

/// The bits that are set in an odd number of values.
pub fn bit_xor(col: impl IntoColumn) -> Column {
    jvm("bit_xor", vec![col.column_term()])
}

/// The bits that are set in every bitmap. Needs Spark 4.1.
pub fn bitmap_and_agg(bitmap: impl IntoColumn) -> Column {
    jvm("bitmap_and_agg", vec![bitmap.column_term()]).since(4, 1, "bitmap_and_agg")
}

/// A bitmap with a bit set for each result of [`bitmap_bit_position`](super::bitmap_bit_position).
pub fn bitmap_construct_agg(position: impl IntoColumn) -> Column {
    jvm("bitmap_construct_agg", vec![position.column_term()])
}

/// The bits that are set in any bitmap.
pub fn bitmap_or_agg(bitmap: impl IntoColumn) -> Column {
    jvm("bitmap_or_agg", vec![bitmap.column_term()])
}

/// Whether every value is true.
pub fn bool_and(col: impl IntoColumn) -> Column {
    jvm("bool_and", vec![col.column_term()])
}

/// Whether every value is true.
pub fn every(col: impl IntoColumn) -> Column {
    jvm("every", vec![col.column_term()])
}

/// Whether any value is true.
pub fn bool_or(col: impl IntoColumn) -> Column {
    jvm("bool_or", vec![col.column_term()])
}

/// Whether any value is true.
pub fn some(col: impl IntoColumn) -> Column {
    jvm("some", vec![col.column_term()])
}

/// The distinct values as an array, in no set order.
pub fn collect_set(col: impl IntoColumn) -> Column {
    jvm("collect_set", vec![col.column_term()])
}

/// Pearson's correlation coefficient.
pub fn corr(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("corr", vec![left.column_term(), right.column_term()])
}

/// The number of values that are not null; `"*"` counts rows.
pub fn count(col: impl IntoColumn) -> Column {
    jvm("count", vec![col.column_term()])
}

/// The number of distinct combinations that hold no null.
pub fn count_distinct(cols: impl IntoColumns) -> Column {
    distinct_count(cols.into_columns())
}

/// The number of values that are true.
pub fn count_if(condition: impl IntoColumn) -> Column {
    jvm("count_if", vec![condition.column_term()])
}

/// A sketch, as bytes, of how often each value occurs. The seed is drawn now.
pub fn count_min_sketch(col: impl IntoColumn, error: f64, confidence: f64) -> Column {
    jvm(
        "count_min_sketch",
        vec![col.column_term(), constant(error), constant(confidence), constant(new_int_seed())],
    )
}

/// As [`count_min_sketch`]. Only sketches with the same seed can be merged.
pub fn count_min_sketch_with_seed(
    col: impl IntoColumn,
    error: f64,
    confidence: f64,
    seed: i32,
) -> Column {
    jvm(
        "count_min_sketch",
        vec![col.column_term(), constant(error), constant(confidence), constant(seed)],
    )
}

/// The covariance of a whole population.
pub fn covar_pop(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("covar_pop", vec![left.column_term(), right.column_term()])
}

/// The covariance, estimated from a sample.
pub fn covar_samp(left: impl IntoColumn, right: impl IntoColumn) -> Column {
    jvm("covar_samp", vec![left.column_term(), right.column_term()])
}

/// The value in the first row, which may be null.
pub fn first(col: impl IntoColumn) -> Column {
    jvm("first", vec![col.column_term()])
}

/// The value in the last row, which may be null.
pub fn last(col: impl IntoColumn) -> Column {
    jvm("last", vec![col.column_term()])
}

/// The first value that is not null.
pub fn first_ignore_nulls(col: impl IntoColumn) -> Column {
    jvm("first", vec![col.column_term(), plain(true)])
}

/// The last value that is not null.
pub fn last_ignore_nulls(col: impl IntoColumn) -> Column {
    jvm("last", vec![col.column_term(), plain(true)])
}

/// Another name for [`first`].
pub fn first_value(col: impl IntoColumn) -> Column {
    jvm("first_value", vec![col.column_term()])
}

/// Another name for [`last`].
pub fn last_value(col: impl IntoColumn) -> Column {
    jvm("last_value", vec![col.column_term()])
}

/// Another name for [`first_ignore_nulls`].
pub fn first_value_ignore_nulls(col: impl IntoColumn) -> Column {
    jvm("first_value", vec![col.column_term(), constant(true)])
}

/// Another name for [`last_ignore_nulls`].
pub fn last_value_ignore_nulls(col: impl IntoColumn) -> Column {
    jvm("last_value", vec![col.column_term(), constant(true)])
}

/// In a cube or a rollup, 1 where the row totals over `col`, and otherwise 0.
pub fn grouping(col: impl IntoColumn) -> Column {
    jvm("grouping", vec![col.column_term()])
}

/// The [`grouping`] of every grouping column, as the bits of one number. Pass them all, or `()`.
pub fn grouping_id(cols: impl IntoColumns) -> Column {
    jvm("grouping_id", vec![plain(cols.into_columns())])
}

/// An approximate histogram: an array of centres `x` and heights `y`.
pub fn histogram_numeric(col: impl IntoColumn, bins: impl IntoColumnOrNumber) -> Column {
    jvm("histogram_numeric", vec![col.column_term(), bins.number_term()])
}

/// How much heavier the tails are than a normal distribution's.
pub fn kurtosis(col: impl IntoColumn) -> Column {
    jvm("kurtosis", vec![col.column_term()])
}

/// Joins the strings or bytes end to end. Needs Spark 4.0.
pub fn listagg(col: impl IntoColumn) -> Column {
    jvm("listagg", vec![col.column_term()]).since(4, 0, "listagg")
}

/// Joins the strings or bytes end to end. Needs Spark 4.0.
pub fn string_agg(col: impl IntoColumn) -> Column {
    jvm("string_agg", vec![col.column_term()]).since(4, 0, "string_agg")
}

/// Joins the strings or bytes with a constant between them. Needs Spark 4.0.
pub fn listagg_with_delimiter(col: impl IntoColumn, delimiter: impl IntoOperand) -> Column {
    jvm("listagg", vec![col.column_term(), delimiter.operand_term()]).since(
        4,
        0,
        "listagg_with_delimiter",
    )
}

/// Joins the strings or bytes with a constant between them. Needs Spark 4.0.
pub fn string_agg_with_delimiter(col: impl IntoColumn, delimiter: impl IntoOperand) -> Column {
    jvm("string_agg", vec![col.column_term(), delimiter.operand_term()]).since(
        4,
        0,
        "string_agg_with_delimiter",
    )
}

/// Joins the distinct strings or bytes end to end. Needs Spark 4.0.
pub fn listagg_distinct(col: impl IntoColumn) -> Column {
    jvm("listagg_distinct", vec![col.column_term()]).since(4, 0, "listagg_distinct")
}

/// Joins the distinct strings or bytes end to end. Needs Spark 4.0.
pub fn string_agg_distinct(col: impl IntoColumn) -> Column {
    jvm("string_agg_distinct", vec![col.column_term()]).since(4, 0, "string_agg_distinct")
}

/// Joins the distinct strings or bytes with a constant between them. Needs Spark 4.0.
pub fn listagg_distinct_with_delimiter(
    col: impl IntoColumn,
    delimiter: impl IntoOperand,
) -> Column {
    jvm("listagg_distinct", vec![col.column_term(), delimiter.operand_term()]).since(
        4,
        0,
        "listagg_distinct_with_delimiter",
    )
}

/// Joins the distinct strings or bytes with a constant between them. Needs Spark 4.0.
pub fn string_agg_distinct_with_delimiter(
    col: impl IntoColumn,
    delimiter: impl IntoOperand,
) -> Column {
    jvm("string_agg_distinct", vec![col.column_term(), delimiter.operand_term()]).since(
        4,
        0,
        "string_agg_distinct_with_delimiter",
    )
}

/// The greatest value.
pub fn max(col: impl IntoColumn) -> Column {
    jvm("max", vec![col.column_term()])
}

/// The value in the row where `order` is greatest.
pub fn max_by(col: impl IntoColumn, order: impl IntoColumn) -> Column {
    jvm("max_by", vec![col.column_term(), order.column_term()])
}

/// An array of the values in the `count` rows where `order` is greatest. Needs Spark 4.2.
pub fn max_by_with_count(col: impl IntoColumn, order: impl IntoColumn, count: i32) -> Column {
    jvm("max_by", vec![col.column_term(), order.column_term(), plain(count)]).since(
        4,
        2,
        "max_by_with_count",
    )
}

/// The middle value, or the mean of the middle two.
pub fn median(col: impl IntoColumn) -> Column {
    jvm("median", vec![col.column_term()])
}

/// The least value.
pub fn min(col: impl IntoColumn) -> Column {
    jvm("min", vec![col.column_term()])
}

/// The value in the row where `order` is least.
pub fn min_by(col: impl IntoColumn, order: impl IntoColumn) -> Column {
    jvm("min_by", vec![col.column_term(), order.column_term()])
}

/// An array of the values in the `count` rows where `order` is least. Needs Spark 4.2.
pub fn min_by_with_count(col: impl IntoColumn, order: impl IntoColumn, count: i32) -> Column {
    jvm("min_by", vec![col.column_term(), order.column_term(), plain(count)]).since(
        4,
        2,
        "min_by_with_count",
    )
}

/// The commonest value; any one of them in a tie.
pub fn mode(col: impl IntoColumn) -> Column {
    jvm("mode", vec![col.column_term()])
}

/// The commonest value; the least of them in a tie. Needs Spark 4.0.
pub fn mode_deterministic(col: impl IntoColumn) -> Column {
    jvm("mode", vec![col.column_term(), plain(true)]).since(4, 0, "mode_deterministic")
}

/// The exact value at a constant fraction of the way through the sorted values, or one for each in
/// a `Vec`.
pub fn percentile(col: impl IntoColumn, fraction: impl IntoOperand) -> Column {
    jvm("percentile", vec![col.column_term(), fraction.operand_term(), constant(1)])
}

/// As [`percentile`], where each value counts `frequency` times.
pub fn percentile_with_frequency(
    col: impl IntoColumn,
    fraction: impl IntoOperand,
    frequency: impl IntoColumnOrNumber,
) -> Column {
    jvm("percentile", vec![col.column_term(), fraction.operand_term(), frequency.number_term()])
}

/// The values multiplied together, as a double.
pub fn product(col: impl IntoColumn) -> Column {
    jvm("product", vec![col.column_term()])
}

/// The mean of `x` over the rows that have both values.
pub fn regr_avgx(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_avgx", vec![y.column_term(), x.column_term()])
}

/// The mean of `y` over the rows that have both values.
pub fn regr_avgy(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_avgy", vec![y.column_term(), x.column_term()])
}

/// The number of rows that have both values.
pub fn regr_count(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_count", vec![y.column_term(), x.column_term()])
}

/// Where the least-squares line of `y` on `x` crosses the y axis.
pub fn regr_intercept(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_intercept", vec![y.column_term(), x.column_term()])
}

/// The share of the variance of `y` that the least-squares line explains.
pub fn regr_r2(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_r2", vec![y.column_term(), x.column_term()])
}

/// The slope of the least-squares line of `y` on `x`.
pub fn regr_slope(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_slope", vec![y.column_term(), x.column_term()])
}

/// The sum of squared deviations of `x`, over the rows that have both values.
pub fn regr_sxx(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_sxx", vec![y.column_term(), x.column_term()])
}

/// The sum of squared deviations of `y`, over the rows that have both values.
pub fn regr_syy(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_syy", vec![y.column_term(), x.column_term()])
}

/// The sum of the products of the deviations of `x` and `y`.
pub fn regr_sxy(y: impl IntoColumn, x: impl IntoColumn) -> Column {
    jvm("regr_sxy", vec![y.column_term(), x.column_term()])
}

/// How far the values lean to one side of their mean.
pub fn skewness(col: impl IntoColumn) -> Column {
    jvm("skewness", vec![col.column_term()])
}

/// The standard deviation, estimated from a sample.
pub fn std(col: impl IntoColumn) -> Column {
    jvm("std", vec![col.column_term()])
}

/// The standard deviation, estimated from a sample.
pub fn stddev(col: impl IntoColumn) -> Column {
    jvm("stddev", vec![col.column_term()])
}

/// The standard deviation, estimated from a sample.
pub fn stddev_samp(col: impl IntoColumn) -> Column {
    jvm("stddev_samp", vec![col.column_term()])
}

/// The standard deviation of a whole population.
pub fn stddev_pop(col: impl IntoColumn) -> Column {
    jvm("stddev_pop", vec![col.column_term()])
}

/// The total.
pub fn sum(col: impl IntoColumn) -> Column {
    jvm("sum", vec![col.column_term()])
}

/// The total of the distinct values.
pub fn sum_distinct(col: impl IntoColumn) -> Column {
    jvm("sum_distinct", vec![col.column_term()])
}

/// As [`avg`], but null on overflow.
pub fn try_avg(col: impl IntoColumn) -> Column {
    jvm("try_avg", vec![col.column_term()])
}

/// As [`sum`], but null on overflow.
pub fn try_sum(col: impl IntoColumn) -> Column {
    jvm("try_sum", vec![col.column_term()])
}

/// The variance of a whole population.
pub fn var_pop(col: impl IntoColumn) -> Column {
    jvm("var_pop", vec![col.column_term()])
}

/// The variance, estimated from a sample.
pub fn var_samp(col: impl IntoColumn) -> Column {
    jvm("var_samp", vec![col.column_term()])
}

/// The variance, estimated from a sample.
pub fn variance(col: impl IntoColumn) -> Column {
    jvm("variance", vec![col.column_term()])
}
