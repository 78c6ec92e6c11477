# Tests on values.

equal_null(left, right) -- Whether the two are equal, where null equals null and nothing else.
  ("n", "i")
ilike(text, pattern) -- As [`like`], but ignores case.
  ("s", lit("spark%"))
ilike_with_escape(text, pattern, escape: char) = jvm:ilike(text, pattern, constant(escape)) -- As [`like_with_escape`], but ignores case.
  (lit("A_b"), lit("a/_B"), '/') => (lit("A_b"), lit("a/_B"), lit("/"))
isnan(col) -- Whether the value is a floating-point NaN.
  ("nan")
isnotnull(col) -- Whether there is a value.
  ("n")
isnull(col) -- Whether the value is null.
  ("n")
like(text, pattern) -- Whether the string fits an SQL pattern, where `%` is any text and `_` any character.
  ("s", lit("Spark%"))
like_with_escape(text, pattern, escape: char) = jvm:like(text, pattern, constant(escape)) -- As [`like`], with `escape` in place of the backslash before a plain `%` or `_`.
  (lit("a_b"), lit("a/_b"), '/') => (lit("a_b"), lit("a/_b"), lit("/"))
%T(text, pattern) -- Whether a Java regular expression matches anywhere in the string. for each regexp regexp_like rlike
  ("s", "t")
