# CSV text in a column. Options are those of the CSV reader and writer.

from_csv(col, schema: ddl) = jvm:from_csv(col, schema, no_options()) -- Reads a line of CSV as a struct.
  (lit("1,a;b"), "n INT, s STRING")
from_csv_with_options(col, schema: ddl, options: options) -- As [`from_csv`], with options.
  (lit("1;a,b"), "n INT, s STRING", [("sep", ";")]) => (lit("1;a,b"), "n INT, s STRING", {"sep": ";"})
schema_of_csv(sample: val) -- The schema, as DDL, that Spark infers from a constant line of CSV.
  ("1,a;2.5")
schema_of_csv_with_options(sample: val, options: options) -- As [`schema_of_csv`], with options.
  ("1,a;2.5", [("sep", ";")]) => ("1,a;2.5", {"sep": ";"})
to_csv(col) -- Writes a struct as a line of CSV.
  ("person")
to_csv_with_options(col, options: options) -- As [`to_csv`], with options.
  ("person", [("quoteAll", true)]) => ("person", {"quoteAll": True})
