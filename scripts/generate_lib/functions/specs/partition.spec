# Ways to partition a table that `write_to` creates.

# Spark never evaluates these. The error for trying spells out what it was given.
[fails]
%T(col) -- Partitions by the %T of a date or a timestamp. for each years months days hours
  ("ts") => partitioning.%T("ts")
bucket(buckets: i32, col) -- Partitions by a hash of the value, into this many buckets.
  (4, "i") => partitioning.bucket(4, "i")
