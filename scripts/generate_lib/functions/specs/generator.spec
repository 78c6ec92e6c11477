# Functions that turn one row into several.

[alone]
explode(col) -- A row for each element of an array, or each entry of a map.
  ("ints")
  ("scores")
explode_outer(col) -- As [`explode`], with a row of nulls for a null or empty input.
  ("ints")
inline(structs) -- A row for each struct in an array, with a column for each field.
  ("people")
inline_outer(structs) -- As [`inline`], with a row of nulls for a null or empty input.
  ("people")
posexplode(col) -- As [`explode`], with the index from 0 as a first column.
  ("ints")
posexplode_outer(col) -- As [`posexplode`], with a row of nulls for a null or empty input.
  ("ints")
stack(rows: num, cols: rest) = jvm:stack(prepend([rows], cols)) -- Lays the values out, left to right, in a constant number of rows.
  (2, ("i", "s", "j", "t")) => (lit(2), "i", "s", "j", "t")
