# Sort orders.

[sort]
asc(col) = rust:ordered("asc", col) -- Sorts from least to greatest, with nulls first.
  ("i")
asc_nulls_%T(col) = rust:ordered("asc_nulls_%T", col) -- Sorts from least to greatest, with nulls %T. for each first last
  ("i")
desc(col) = rust:ordered("desc", col) -- Sorts from greatest to least, with nulls last.
  ("i")
desc_nulls_%T(col) = rust:ordered("desc_nulls_%T", col) -- Sorts from greatest to least, with nulls %T. for each first last
  ("i")
