# Functions that only work [`over`](crate::sql::Column::over) an ordered window.

cume_dist() -- The share of the partition's rows that sort no later than this one.
  ().over(Window::order_by("k"))
dense_rank() -- The rank from 1, where ties share one and leave no gap.
  ().over(Window::order_by("k"))
lag(col) = jvm:lag(col, plain(1)) -- The value in the row before, or null.
  ("j").over(Window::order_by("id"))
lag_with_offset(col, offset: i32) -- The value `offset` rows before, or null.
  ("j", 2).over(Window::order_by("id"))
lag_with_default(col, offset: i32, default: val) = sql:lag(col, constant(offset), default) -- The value `offset` rows before, or `default` if there is no such row.
  ("t", 2, "s").over(Window::order_by("id"))
lead(col) = jvm:lead(col, plain(1)) -- The value in the row after, or null.
  ("j").over(Window::order_by("id"))
lead_with_offset(col, offset: i32) -- The value `offset` rows after, or null.
  ("j", 2).over(Window::order_by("id"))
lead_with_default(col, offset: i32, default: val) = sql:lead(col, constant(offset), default) -- The value `offset` rows after, or `default` if there is no such row.
  ("t", 2, "s").over(Window::order_by("id"))
nth_value(col, position: i32) -- The value in the frame's row at `position`, from 1.
  ("n", 2).over(Window::order_by("id"))
nth_value_ignore_nulls(col, position: i32) = jvm:nth_value(col, position, plain(true)) -- As [`nth_value`], counting only values that are not null.
  ("n", 2).over(Window::order_by("id")) => nth_value("n", 2, True).over(Window::order_by("id"))
ntile(buckets: i32) -- Which of `buckets` near-equal runs of rows holds this one, from 1.
  (3).over(Window::order_by("id"))
percent_rank() -- The rank, scaled to run from 0 to 1.
  ().over(Window::order_by("k"))
rank() -- The rank from 1, where ties share one and leave a gap.
  ().over(Window::order_by("k"))
row_number() -- The row's position in its partition, from 1.
  ().over(Window::order_by("id"))
