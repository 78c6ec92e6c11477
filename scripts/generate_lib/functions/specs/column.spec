# The operators and methods of Column, and Window. These are cases alone.

[select]
  col("i") + col("j")
  col("i") - 2
  &col("i") * 2.5 => col("i") * 2.5
  col("i") / col("j")
  col("i") % 5
  (1 + col("i")).alias("sum")
  10 - col("i")
  5_000_000_000 - col("i")
  (2.5 * col("i")).alias("product")
  1 / col("j")
  17 % col("j")
  -col("i")
  !col("flag") => ~col("flag")
  col("flag") & col("i").gt(7) => col("flag") & (col("i") > 7)
  col("flag") | col("i").gt(7) => col("flag") | (col("i") > 7)
  (true & col("flag")).alias("both")
  (false | col("flag")).alias("either")
  col("g").eq("a") => col("g") == "a"
  col("j").ne(col("k")) => col("j") != col("k")
  col("j").lt(3) => col("j") < 3
  col("j").le(3) => col("j") <= 3
  col("j").gt(3) => col("j") > 3
  col("j").ge(3) => col("j") >= 3
  col("n").eq_null_safe(col("i")) => col("n").eqNullSafe(col("i"))
  col("i").bitwise_and(6) => col("i").bitwiseAND(6)
  col("i").bitwise_or(6) => col("i").bitwiseOR(6)
  col("i").bitwise_xor(6) => col("i").bitwiseXOR(6)
  col("j").pow(2) => col("j") ** 2
  col("n").is_null() => col("n").isNull()
  col("n").is_not_null() => col("n").isNotNull()
  col("nan").is_nan() => col("nan").isNaN()
  col("j").between(3, col("id") + 1)
  col("j").isin([2, 4])
  col("g").isin(["b", "s"])
  col("j").isin([col("k"), col("id")]) => col("j").isin(col("k"), col("id"))
  col("j").isin(Vec::<i32>::new()) => col("j").isin([])
  col("s").contains("a,")
  col("s").startswith("Sp")
  col("s").endswith("c")
  col("s").like("%a_k%")
  col("s").ilike("spark%")
  col("s").rlike("^[A-Z]")
  col("s").substr(2, 3)
  col("s").substr(col("j"), col("k"))
  col("person").field("name") => col("person")["name"]
  col("people").get_field("age") => col("people").getField("age")
  col("words").get_item(0) => col("words").getItem(0)
  col("scores").get_item("a") => col("scores").getItem("a")
  col("scores").get_item(col("g")) => col("scores")[col("g")]
  col("person").with_field("town", "t") => col("person").withField("town", col("t"))
  col("person").drop_fields(["age"]) => col("person").dropFields("age")
  when(col("flag"), "yes").when("i > 7", "big").otherwise(col("t")) => when(col("flag"), "yes").when(expr("i > 7"), "big").otherwise(col("t"))
  col("i").alias("a.b c")
  col("x").cast("decimal(5, 1)")
  col("dated").try_cast("date") @4.0
  col("s").transform(upper)
  sum("j").over(Window::partition_by("g"))
  sum("j").over(Window::partition_by(()))
  sum("j").over(Window::partition_by("g").order_by(desc("id")))
  sum("j").over(Window::order_by(("k", "id")).partition_by("g"))
  sum("j").over(Window::order_by("id").rows_between(-1, Window::CURRENT_ROW)) => sum("j").over(Window.orderBy("id").rowsBetween(-1, Window.currentRow))
  sum("j").over(Window::order_by("k").range_between(1, Window::UNBOUNDED_FOLLOWING)) => sum("j").over(Window.orderBy("k").rangeBetween(1, Window.unboundedFollowing))
  sum("j").over(Window::rows_between(Window::UNBOUNDED_PRECEDING, 1).order_by("id")) => sum("j").over(Window.rowsBetween(Window.unboundedPreceding, 1).orderBy("id"))
  sum("j").over(Window::range_between(-i64::MAX, 0).order_by("k")) => sum("j").over(Window.rangeBetween(-sys.maxsize, 0).orderBy("k"))
[alone]
  posexplode("ints").aliases(["at", "value"]) => posexplode("ints").alias("at", "value")
[sort]
  col("i").%T() for each asc asc_nulls_first asc_nulls_last desc desc_nulls_first desc_nulls_last
