# JSON text in a column. Options are those of the JSON reader and writer.

from_json(col, schema: schema) = jvm:from_json(col, schema, no_options()) -- Reads JSON as a struct, an array or a map.
  ("json", "a INT, b ARRAY<INT>")
  ("json", schema_of_json("{\"a\": 0}"))
from_json_with_options(col, schema: schema, options: options) -- As [`from_json`], with options.
  (lit("{a: 1}"), "a INT", [("allowUnquotedFieldNames", true)]) => (lit("{a: 1}"), "a INT", {"allowUnquotedFieldNames": True})
get_json_object(col, path: str) -- The part at a path such as `$.a[0]`, as text.
  ("json", "$.b[1]")
json_array_length(col) -- The number of elements in a JSON array.
  (lit("[1, [2, 3]]"))
json_object_keys(col) -- The keys of a JSON object.
  ("json")
json_tuple(col, fields: names) -- A column of text for each of the named fields.
  [alone] ("json", ["b", "a"]) => ("json", "b", "a")
schema_of_json(sample: val) -- The schema, as DDL, that Spark infers from constant JSON.
  ("{\"a\": [1]}")
schema_of_json_with_options(sample: val, options: options) -- As [`schema_of_json`], with options.
  ("{\"a\": [1]}", [("primitivesAsString", true)]) => ("{\"a\": [1]}", {"primitivesAsString": True})
to_json(col) -- Writes a struct, an array or a map as JSON.
  ("person")
to_json_with_options(col, options: options) -- As [`to_json`], with options.
  ("person", [("ignoreNullFields", false)]) => ("person", {"ignoreNullFields": False})
