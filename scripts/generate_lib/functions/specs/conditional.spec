# Choosing between values.

coalesce(cols: cols) -- The first of the values that is not null.
  (("n", "i", "j"))
ifnull(col, fallback) -- `col`, or `fallback` where it is null.
  ("n", "i")
nanvl(col, fallback: num) -- `col`, or `fallback` where it is NaN.
  ("nan", "y")
nullif(col, other) -- Null where the two are equal, and `col` elsewhere.
  ("j", "k")
nullifzero(col) @4.0 -- Null in place of zero.
  ("z")
nvl(col, fallback) -- Another name for [`ifnull`].
  ("n", "i")
nvl2(col, present, absent) -- `present` where `col` has a value, and `absent` where it is null.
  ("n", "j", "k")
when(condition: cond, value: val) -- `value` where `condition` holds, and null elsewhere unless [`Column::when`] or [`Column::otherwise`] follows.
  (col("flag"), "s")
  ("i > 7", col("j")) => (expr("i > 7"), col("j"))
zeroifnull(col) @4.0 -- Zero in place of null.
  ("n")
