# Columns, constants, and functions called by name.

col(name: str) -- The column of this name. A dot reaches into a struct; backticks quote a name that holds one.
  ("s")
  ("person.name")
column(name: str) -- Another name for [`col`].
  ("i")
lit(value: val) = rust:Column::from_term(value) -- A constant, from any value that Spark has a type for.
  (7)
  (-2.5)
  ("s")
  (true)
  (5_000_000_000_i64) => (5_000_000_000)
  (None::<i32>).alias("none") => (None).cast("int").alias("none")
  (vec![0_u8, 255]) => (b"\x00\xff")
expr(sql: str) -- An expression written in SQL.
  ("i * j + 1")
call_function(name: str, args: cols) -- Calls a built-in or registered function by its SQL name.
  ("power", ("j", "k"))
  ("pi", ())
call_udf(name: str, args: cols) -- Calls a registered function by its SQL name.
  ("upper", "s")
unwrap_udt(col) -- The plain SQL value that stores a user-defined type, such as an ML vector.
  (lit(Vector::dense([1.0, 2.5]))).alias("parts") => (array_to_vector(lit([1.0, 2.5]))).alias("parts")
