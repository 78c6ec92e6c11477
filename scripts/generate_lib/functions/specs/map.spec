# Maps.

create_map(keys_and_values: cols) = jvm:map(keys_and_values) -- A map from keys and their values, in turn.
  (("t", "i", lit("z"), "j"))
map_concat(maps: cols) -- The entries of all the maps in one.
  (("scores", create_map((lit("z"), "j"))))
map_contains_key(map, key: val) -- Whether the map has `key`.
  ("scores", "b")
map_entries(map) -- The entries as an array of structs with `key` and `value`.
  ("scores")
map_from_arrays(keys, values) -- A map from an array of keys and one of values.
  (array(("g", lit("z"))), array(("i", "j")))
map_from_entries(entries) -- A map from an array of structs, each a key and a value.
  ("people")
map_%T(map) -- The %T as an array. for each keys values
  ("scores")
str_to_map(text) = jvm:str_to_map(text, constant(","), constant(":")) -- Reads a map from text such as `a:1,b:2`.
  (lit("a:1,b=2;c:3"))
str_to_map_with_delimiters(text, between_pairs, within_pair) -- As [`str_to_map`], split by two regular expressions.
  (lit("a:1,b=2;c:3"), lit(";"), lit("="))
