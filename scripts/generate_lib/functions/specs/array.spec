# Arrays.

array(cols: cols) -- An array of the values.
  (("i", "j"))
  (())
array_append(array, value: val) -- The array with `value` at its end.
  ("words", "s")
  ("ints", col("j"))
array_compact(array) -- The array without its nulls.
  ("holes")
array_contains(array, value: val) -- Whether the array holds `value`.
  ("words", "s")
  ("ints", col("j"))
array_distinct(array) -- The array without repeats.
  ("ints")
array_except(left, right) -- The distinct elements of `left` that are not in `right`.
  ("ints", "holes")
array_insert(array, position: num, value: val) -- The array with `value` at a position from 1, or back from -1.
  ("words", 2, "s")
array_intersect(left, right) -- The distinct elements that are in both.
  ("ints", "holes")
array_join(array, delimiter: str) -- Joins the strings with a delimiter, and skips nulls.
  ("words", "+")
array_join_with_null_replacement(array, delimiter: str, null_replacement: str) -- As [`array_join`], with text in place of each null.
  ("words", "+", "?")
array_max(array) -- The greatest element.
  ("ints")
array_min(array) -- The least element.
  ("ints")
array_position(array, value: val) -- The position from 1 where `value` first occurs, or 0.
  ("words", "s")
array_prepend(array, value: val) -- The array with `value` at its start.
  ("words", "s")
array_remove(array, value: val) -- The array without any element that equals `value`.
  ("words", "s")
array_repeat(col, times: num) -- An array that holds the value `times` times.
  ("i", 2)
  ("i", "k")
array_size(array) -- The number of elements; null for a null array.
  ("ints")
array_union(left, right) -- The distinct elements that are in either.
  ("ints", "holes")
arrays_overlap(left, right) -- Whether the two share an element that is not null.
  ("ints", "holes")
arrays_zip(arrays: cols) -- An array of structs, each with the elements at one position.
  (("ints", "words"))
flatten(arrays) -- Joins an array of arrays into one.
  (array(("ints", "holes")))
get(array, index: num) -- The element at an index from 0, or null outside the array.
  ("ints", 1)
  ("ints", "k")
sequence(start: num, stop: num) -- The numbers or dates from `start` to `stop`, both included, by ones.
  ("k", "j")
sequence_with_step(start: num, stop: num, step: num) -- As [`sequence`], by a number or an interval.
  ("k", 9, "j") => ("k", lit(9), "j")
shuffle(array) = rust:shuffled(array, new_seed()) -- The array in a random order. The seed is drawn now, so clones of the column agree.
  array_sort(shuffle("ints")).alias("sorted")
shuffle_with_seed(array, seed: i64) = rust:shuffled(array, seed) -- As [`shuffle`], the same on each run with the same partitions.
  ("ints", 42)
slice(array, start: num, length: num) -- Up to `length` elements from a position from 1, or back from -1.
  ("ints", 2, 1)
  ("ints", "k", "j")
sort_array(array) -- The array from least to greatest, with nulls first.
  ("holes")
sort_array_desc(array) = jvm:sort_array(array, plain(false)) -- The array from greatest to least, with nulls last.
  ("holes") => sort_array("holes", asc=False)
