# Structs.

named_struct(names_and_values: cols) -- A struct from constant names and their values, in turn.
  ((lit("a"), "i", lit("b"), "s"))
struct_(cols: cols) -- A struct with a field for each column, under its name.
  (("i", upper("s").alias("loud")))
