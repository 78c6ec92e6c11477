# Arrays and maps alike, and functions that take a closure.

%T(array, initial, merge: fn2) = sql -- Folds an array: `merge` takes the result so far and the next element. for each aggregate reduce
  ("ints", "j", |total, x| total * 2 - x) => ("ints", "j", lambda total, x: total * 2 - x)
%T_with_finish(array, initial, merge: fn2, finish: fn1) = sql -- As [`%T`], and then passes the result through `finish`. for each aggregate reduce
  ("ints", "j", |total, x| total * 2 - x, |total| total / 4) => ("ints", "j", lambda total, x: total * 2 - x, lambda total: total / 4)
array_sort(array) -- The array from least to greatest, with nulls last.
  ("holes")
array_sort_with_comparator(array, compare: fn2) = sql -- Sorts by `compare`, which is negative when its first argument goes first.
  ("ints", |a, b| b - a) => ("ints", lambda a, b: b - a)
%T(col) -- The number of elements in an array, or of entries in a map. for each cardinality size
  ("ints")
concat(cols: cols) -- Joins strings, bytes or arrays end to end; null if any is null.
  (("s", "t"))
  (("ints", "holes"))
element_at(col, key: val) -- The element at a position from 1, or back from -1; or the map's value at a key.
  ("words", -1)
  ("scores", "a")
exists(array, test: fn1) = sql -- Whether `test` holds for some element.
  ("ints", |x| x.gt(4)) => ("ints", lambda x: x > 4)
filter(array, test: fn1) = sql -- The elements for which `test` holds.
  ("ints", |x| x.gt(col("k"))) => ("ints", lambda x: x > col("k"))
filter_with_index(array, test: fn2) = sql -- As [`filter`], where `test` also takes the index from 0.
  ("ints", |x, index| x.gt(index + 1)) => ("ints", lambda x, index: x > index + 1)
forall(array, test: fn1) = sql -- Whether `test` holds for every element.
  ("ints", |x| x.gt(1)) => ("ints", lambda x: x > 1)
map_filter(map, test: fn2) = sql -- The entries for whose key and value `test` holds.
  ("scores", |key, value| key.eq("b") | value.gt(2)) => ("scores", lambda key, value: (key == "b") | (value > 2))
map_zip_with(left, right, merge: fn3) = sql -- Merges two maps: `merge` takes a key and its value in each, or null.
  ("scores", "bonus", |key, a, b| concat_ws("/", (key, a, b))) => ("scores", "bonus", lambda key, a, b: concat_ws("/", key, a, b))
reverse(col) -- A string or an array, back to front.
  ("ints")
transform(array, f: fn1) = sql -- Passes each element through `f`.
  ("ints", |x| x + 1) => ("ints", lambda x: x + 1)
  ("ints", |x| transform("holes", |y| x * 10 + y)) => ("ints", lambda x: transform("holes", lambda y: x * 10 + y))
  ("people", |person| person.field("name")) => ("people", lambda person: person["name"])
  ("ints", |x| x + expr("j * 2")) => ("ints", lambda x: x + expr("j * 2"))
transform_with_index(array, f: fn2) = sql -- Passes each element and its index from 0 through `f`.
  ("ints", |x, index| x * 10 + index) => ("ints", lambda x, index: x * 10 + index)
transform_keys(map, f: fn2) = sql -- Gives each entry the key that `f` makes of its key and value.
  ("scores", |key, value| repeat(key, value + 1)) => ("scores", lambda key, value: repeat(key, value + 1))
transform_values(map, f: fn2) = sql -- Gives each entry the value that `f` makes of its key and value.
  ("scores", |key, value| repeat(key, value + 1)) => ("scores", lambda key, value: repeat(key, value + 1))
try_element_at(col, key: num) -- As [`element_at`], but null beyond the array's end. A string here names a column.
  ("ints", "j")
  ("scores", "g")
zip_with(left, right, merge: fn2) = sql -- Merges two arrays by position; the shorter is filled with nulls.
  ("ints", "holes", |a, b| a - b) => ("ints", "holes", lambda a, b: a - b)
