# Sketches: small summaries, as bytes, that estimate distinct counts and quantiles.

[agg]
hll_sketch_agg(col) -- An aggregate: a HyperLogLog sketch of the distinct values.
  ("j")
hll_sketch_agg_with_size(col, log2_buckets: i32) -- As [`hll_sketch_agg`], with 2^`log2_buckets` buckets in place of 2^12.
  ("j", 6)
hll_union_agg(sketch) -- An aggregate: merges HyperLogLog sketches of one size.
  ("hll")
hll_union_agg_any_size(sketch) = jvm:hll_union_agg(sketch, plain(true)) -- As [`hll_union_agg`], for sketches whose sizes differ.
  (when(col("flag"), col("hll")).otherwise(col("small_hll"))) => hll_union_agg(when(col("flag"), col("hll")).otherwise(col("small_hll")), True)
kll_sketch_agg_%T(col) @4.1 -- An aggregate: a KLL sketch of the distribution of %T values. for each bigint float double
  (col("j").cast("%T"))
kll_sketch_agg_%T_with_size(col, k: i32) @4.1 -- As [`kll_sketch_agg_%T`], with a size of `k` in place of 200. for each bigint float double
  (col("j").cast("%T"), 16)
kll_merge_agg_%T(sketch) @4.1 -- An aggregate: merges KLL sketches of %T values. for each bigint float double
  ("kll_%T")
kll_merge_agg_%T_with_size(sketch, k: i32) @4.1 -- As [`kll_merge_agg_%T`], into a sketch of size `k`. for each bigint float double
  ("kll_%T", 16)
theta_sketch_agg(col) @4.1 -- An aggregate: a Theta sketch of the distinct values.
  ("j")
theta_sketch_agg_with_size(col, log2_entries: i32) @4.1 -- As [`theta_sketch_agg`], keeping 2^`log2_entries` entries in place of 2^12.
  ("j", 4)
theta_intersection_agg(sketch) @4.1 -- An aggregate: a Theta sketch of the values that are in every one.
  ("theta")
theta_union_agg(sketch) @4.1 -- An aggregate: a Theta sketch of the values that are in any.
  ("theta")
theta_union_agg_with_size(sketch, log2_entries: i32) @4.1 -- As [`theta_union_agg`], keeping 2^`log2_entries` entries.
  ("theta", 4)
tuple_sketch_agg_%T(key, summary) @4.2 -- An aggregate: a Tuple sketch of the distinct keys, each with the sum of its %T summaries. for each double integer
  ("k", col("j").cast("%T"))
tuple_sketch_agg_%T_with_options(key, summary, log2_entries: i32, mode: SummaryMode) @4.2 -- As [`tuple_sketch_agg_%T`], with a size other than 2^12 and a way to merge summaries. for each double integer
  ("k", col("j").cast("%T"), 4, SummaryMode::Max) => ("k", col("j").cast("%T"), 4, "max")
tuple_intersection_agg_%T(sketch) @4.2 -- An aggregate: a Tuple sketch of the keys that are in every one, with %T summaries summed. for each double integer
  ("tuple_%T")
tuple_intersection_agg_%T_with_mode(sketch, mode: SummaryMode) @4.2 -- As [`tuple_intersection_agg_%T`], with a way to merge summaries. for each double integer
  ("tuple_%T", SummaryMode::Max) => ("tuple_%T", "max")
tuple_union_agg_%T(sketch) @4.2 -- An aggregate: a Tuple sketch of the keys that are in any, with %T summaries summed. for each double integer
  ("tuple_%T")
tuple_union_agg_%T_with_options(sketch, log2_entries: i32, mode: SummaryMode) @4.2 -- As [`tuple_union_agg_%T`], with a size other than 2^12 and a way to merge summaries. for each double integer
  ("tuple_%T", 4, SummaryMode::Max) => ("tuple_%T", 4, "max")

[select]
hll_sketch_estimate(sketch) -- The number of distinct values that a HyperLogLog sketch estimates.
  ("hll")
hll_union(left, right) -- Merges two HyperLogLog sketches of one size.
  ("hll", "hll")
hll_union_any_size(left, right) = jvm:hll_union(left, right, plain(true)) -- As [`hll_union`], for sketches whose sizes differ.
  ("hll", "small_hll") => hll_union("hll", "small_hll", True)
kll_sketch_get_n_%T(sketch) @4.1 -- How many %T values went into a KLL sketch. for each bigint float double
  ("kll_%T")
kll_sketch_get_quantile_%T(sketch, rank: num) @4.1 -- The %T value at a constant rank from 0 to 1 in a KLL sketch, or at each in an array. for each bigint float double
  ("kll_%T", 0.75) => ("kll_%T", lit(0.75))
kll_sketch_get_rank_%T(sketch, value: num) @4.1 -- The rank from 0 to 1 of a constant %T value in a KLL sketch, or of each in an array. for each bigint float double
  ("kll_%T", lit(3).cast("%T"))
kll_sketch_merge_%T(left, right) @4.1 -- Merges two KLL sketches of %T values. for each bigint float double
  ("kll_%T", "kll_%T")
kll_sketch_to_string_%T(sketch) @4.1 -- Describes a KLL sketch of %T values in words. for each bigint float double
  ("kll_%T").like("%Kll%")
theta_difference(left, right) @4.1 -- A Theta sketch of the values that are in `left` and not in `right`.
  ("theta", "other_theta")
theta_intersection(left, right) @4.1 -- A Theta sketch of the values that are in both.
  ("theta", "other_theta")
theta_sketch_estimate(sketch) @4.1 -- The number of distinct values that a Theta sketch estimates.
  ("theta")
theta_union(left, right) @4.1 -- A Theta sketch of the values that are in either.
  ("theta", "other_theta")
theta_union_with_size(left, right, log2_entries: i32) @4.1 -- As [`theta_union`], keeping 2^`log2_entries` entries in place of 2^12.
  ("theta", "other_theta", 4)
tuple_difference_%T(left, right) @4.2 -- A Tuple sketch, with %T summaries, of the keys that are in `left` and not in `right`. for each double integer
  ("tuple_%T", "other_tuple_%T")
tuple_difference_theta_%T(tuple, theta) @4.2 -- As [`tuple_difference_%T`], less the keys of a Theta sketch. for each double integer
  ("tuple_%T", "other_theta")
tuple_intersection_%T(left, right) @4.2 -- A Tuple sketch of the keys that are in both, with %T summaries summed. for each double integer
  ("tuple_%T", "other_tuple_%T")
tuple_intersection_%T_with_mode(left, right, mode: SummaryMode) @4.2 -- As [`tuple_intersection_%T`], with a way to merge summaries. for each double integer
  ("tuple_%T", "other_tuple_%T", SummaryMode::Min) => ("tuple_%T", "other_tuple_%T", "min")
tuple_intersection_theta_%T(tuple, theta) @4.2 -- As [`tuple_intersection_%T`], with a Theta sketch. for each double integer
  ("tuple_%T", "other_theta")
tuple_intersection_theta_%T_with_mode(tuple, theta, mode: SummaryMode) @4.2 -- As [`tuple_intersection_theta_%T`], with a way to merge summaries. for each double integer
  ("tuple_%T", "other_theta", SummaryMode::AlwaysOne) => ("tuple_%T", "other_theta", "alwaysone")
tuple_sketch_estimate_%T(sketch) @4.2 -- The number of distinct keys that a Tuple sketch with %T summaries estimates. for each double integer
  ("tuple_%T")
tuple_sketch_summary_%T(sketch) @4.2 -- The sum of a Tuple sketch's %T summaries. for each double integer
  ("tuple_%T")
tuple_sketch_summary_%T_with_mode(sketch, mode: SummaryMode) @4.2 -- A Tuple sketch's %T summaries, merged into one by `mode`. for each double integer
  ("tuple_%T", SummaryMode::Max) => ("tuple_%T", "max")
  ("tuple_%T", SummaryMode::Sum) => ("tuple_%T", "sum")
tuple_sketch_theta_%T(sketch) @4.2 -- The share of its keys that a Tuple sketch with %T summaries has kept. for each double integer
  ("tuple_%T")
tuple_union_%T(left, right) @4.2 -- A Tuple sketch of the keys that are in either, with %T summaries summed. for each double integer
  ("tuple_%T", "other_tuple_%T")
tuple_union_%T_with_options(left, right, log2_entries: i32, mode: SummaryMode) @4.2 -- As [`tuple_union_%T`], with a size other than 2^12 and a way to merge summaries. for each double integer
  ("tuple_%T", "other_tuple_%T", 4, SummaryMode::Max) => ("tuple_%T", "other_tuple_%T", 4, "max")
tuple_union_theta_%T(tuple, theta) @4.2 -- As [`tuple_union_%T`], with a Theta sketch. for each double integer
  ("tuple_%T", "other_theta")
tuple_union_theta_%T_with_options(tuple, theta, log2_entries: i32, mode: SummaryMode) @4.2 -- As [`tuple_union_theta_%T`], with a size other than 2^12 and a way to merge summaries. for each double integer
  ("tuple_%T", "other_theta", 4, SummaryMode::AlwaysOne) => ("tuple_%T", "other_theta", 4, "alwaysone")
