# Variants: values that carry their own type.

is_valid_variant(col) @4.2 -- Whether the variant's bytes are well formed.
  ("variant")
is_variant_null(col) @4.0 -- Whether the variant holds JSON's null, as opposed to being SQL's.
  ("variant")
parse_json(col) @4.0 -- Reads JSON as a variant.
  ("json")
schema_of_variant(col) @4.0 -- The type of each variant, as SQL.
  ("variant")
schema_of_variant_agg(col) @4.0 -- An aggregate: the one type that fits all the variants, as SQL.
  [agg] ("variant")
to_variant_object(col) @4.0 -- Turns a struct, a map or an array into a variant.
  ("person")
try_parse_json(col) @4.0 -- As [`parse_json`], but null for bad input.
  (concat((col("z").cast("string"), lit("1"))))
try_variant_get(col, path: val, to: type) @4.0 = sql:try_variant_get(col, path, constant(to)) -- As [`variant_get`], but null where the cast fails.
  ("variant", "$.a", "tinyint")
variant_get(col, path: val, to: type) @4.0 = sql:variant_get(col, path, constant(to)) -- The part at a path such as `$.a[0]`, cast to a type.
  ("variant", "$.a", "double")
