# Aggregates, for `agg` or over a window. Most skip nulls.

[agg]
any_value(col) -- One of the values, which may be null.
  ("j")
  ("n").alias("none")
any_value_ignore_nulls(col) = jvm:any_value(col, constant(true)) -- One of the values that are not null.
  ("n") => any_value("n", True)
approx_count_distinct(col) -- An estimate of the number of distinct values, typically within 5%.
  ("k")
approx_count_distinct_with_rsd(col, rsd: f64) -- As [`approx_count_distinct`], with a relative standard deviation of `rsd`.
  (col("id") * 7, 0.36)
%T(col, fraction: val) = jvm:%T(col, fraction, constant(10000)) -- A value near a constant fraction of the way through the sorted values, or one for each in a `Vec`. for each approx_percentile percentile_approx
  ("p", 0.75)
  ("p", vec![0.25, 0.75]).alias("both") => ("p", [0.25, 0.75]).alias("both")
%T_with_accuracy(col, fraction: val, accuracy: num) -- As [`%T`], with a rank that is off by at most 1 in `accuracy`. for each approx_percentile percentile_approx
  ("p", 0.75, 1)
%T(col) -- The values as an array, in no set order. for each array_agg collect_list
  ("k")
%T(col) -- The arithmetic mean. for each avg mean
  ("i")
bit_and(col) -- The bits that are set in every value.
  ("i")
bit_or(col) -- The bits that are set in any value.
  ("i")
bit_xor(col) -- The bits that are set in an odd number of values.
  ("i")
bitmap_and_agg(bitmap) @4.1 -- The bits that are set in every bitmap.
  ("bitmap")
bitmap_construct_agg(position) -- A bitmap with a bit set for each result of [`bitmap_bit_position`](super::bitmap_bit_position).
  (col("j").cast("long"))
bitmap_or_agg(bitmap) -- The bits that are set in any bitmap.
  ("bitmap")
%T(col) -- Whether every value is true. for each bool_and every
  ("flag")
%T(col) -- Whether any value is true. for each bool_or some
  ("flag")
collect_set(col) -- The distinct values as an array, in no set order.
  sort_array(collect_set("k"))
corr(left, right) -- Pearson's correlation coefficient.
  ("x", "y")
count(col) -- The number of values that are not null; `"*"` counts rows.
  ("n")
  ("*")
count_distinct(cols: rest) = rust:distinct_count(cols) -- The number of distinct combinations that hold no null.
  ("k")
  (("g", "flag"))
count_if(condition) -- The number of values that are true.
  ("flag")
count_min_sketch(col, error: f64, confidence: f64) = jvm:count_min_sketch(col, constant(error), constant(confidence), constant(new_int_seed())) -- A sketch, as bytes, of how often each value occurs. The seed is drawn now.
  length(count_min_sketch("j", 0.5, 0.9)).alias("size")
count_min_sketch_with_seed(col, error: f64, confidence: f64, seed: i32) = jvm:count_min_sketch(col, constant(error), constant(confidence), constant(seed)) -- As [`count_min_sketch`]. Only sketches with the same seed can be merged.
  ("j", 0.5, 0.9, 42)
covar_pop(left, right) -- The covariance of a whole population.
  ("x", "y")
covar_samp(left, right) -- The covariance, estimated from a sample.
  ("x", "y")
%T(col) -- The value in the %T row, which may be null. for each first last
  ("j")
  ("n").alias("none")
%T_ignore_nulls(col) = jvm:%T(col, plain(true)) -- The %T value that is not null. for each first last
  ("n") => %T("n", ignorenulls=True)
%T_value(col) -- Another name for [`%T`]. for each first last
  ("j")
  ("n").alias("none")
%T_value_ignore_nulls(col) = jvm:%T_value(col, constant(true)) -- Another name for [`%T_ignore_nulls`]. for each first last
  ("n") => %T_value("n", True)
grouping(col) -- In a cube or a rollup, 1 where the row totals over `col`, and otherwise 0.
  [cube] ("flag")
grouping_id(cols: cols) -- The [`grouping`] of every grouping column, as the bits of one number. Pass them all, or `()`.
  [cube] (("g", "flag"))
  [cube] (())
histogram_numeric(col, bins: num) -- An approximate histogram: an array of centres `x` and heights `y`.
  ("p", 2) => ("p", lit(2))
kurtosis(col) -- How much heavier the tails are than a normal distribution's.
  ("p")
%T(col) @4.0 -- Joins the strings or bytes end to end. for each listagg string_agg
  ("g")
%T_with_delimiter(col, delimiter: val) @4.0 -- Joins the strings or bytes with a constant between them. for each listagg string_agg
  ("g", "s")
%T_distinct(col) @4.0 -- Joins the distinct strings or bytes end to end. for each listagg string_agg
  ("g")
%T_distinct_with_delimiter(col, delimiter: val) @4.0 -- Joins the distinct strings or bytes with a constant between them. for each listagg string_agg
  ("g", "s")
max(col) -- The greatest value.
  ("i")
max_by(col, order) -- The value in the row where `order` is greatest.
  ("t", "j")
max_by_with_count(col, order, count: i32) @4.2 -- An array of the values in the `count` rows where `order` is greatest.
  ("t", "j", 2)
median(col) -- The middle value, or the mean of the middle two.
  ("p")
min(col) -- The least value.
  ("i")
min_by(col, order) -- The value in the row where `order` is least.
  ("t", "j")
min_by_with_count(col, order, count: i32) @4.2 -- An array of the values in the `count` rows where `order` is least.
  ("t", "j", 2)
mode(col) -- The commonest value; any one of them in a tie.
  ("k")
mode_deterministic(col) @4.0 = jvm:mode(col, plain(true)) -- The commonest value; the least of them in a tie.
  ("j") => mode("j", True)
percentile(col, fraction: val) = jvm:percentile(col, fraction, constant(1)) -- The exact value at a constant fraction of the way through the sorted values, or one for each in a `Vec`.
  ("p", 0.75)
  ("p", vec![0.25, 0.75]).alias("both") => ("p", [0.25, 0.75]).alias("both")
percentile_with_frequency(col, fraction: val, frequency: num) -- As [`percentile`], where each value counts `frequency` times.
  ("p", 0.75, "j") => ("p", 0.75, col("j"))
product(col) -- The values multiplied together, as a double.
  ("j")
regr_avg%T(y, x) -- The mean of `%T` over the rows that have both values. for each x y
  ("y", "x")
regr_count(y, x) -- The number of rows that have both values.
  ("y", "x")
regr_intercept(y, x) -- Where the least-squares line of `y` on `x` crosses the y axis.
  ("y", "x")
regr_r2(y, x) -- The share of the variance of `y` that the least-squares line explains.
  ("y", "x")
regr_slope(y, x) -- The slope of the least-squares line of `y` on `x`.
  ("y", "x")
regr_s%T%T(y, x) -- The sum of squared deviations of `%T`, over the rows that have both values. for each x y
  ("y", "x")
regr_sxy(y, x) -- The sum of the products of the deviations of `x` and `y`.
  ("y", "x")
skewness(col) -- How far the values lean to one side of their mean.
  ("p")
%T(col) -- The standard deviation, estimated from a sample. for each std stddev stddev_samp
  ("p")
stddev_pop(col) -- The standard deviation of a whole population.
  ("p")
sum(col) -- The total.
  ("k")
sum_distinct(col) -- The total of the distinct values.
  ("k")
try_avg(col) -- As [`avg`], but null on overflow.
  ("i")
try_sum(col) -- As [`sum`], but null on overflow.
  ("i")
var_pop(col) -- The variance of a whole population.
  ("p")
%T(col) -- The variance, estimated from a sample. for each var_samp variance
  ("p")
