-- The rows that the parity cases run on, from Rust and from PySpark alike. After the settings and
-- the first query, each block adds columns, on a Spark that is at least as new as the block says.

SET spark.sql.session.timeZone = UTC;
SET spark.sql.geospatial.enabled = true;
SET spark.sql.timeType.enabled = true;
SET spark.sql.adaptive.enabled = false;
SET spark.sql.codegen.wholeStage = false;
SET spark.sql.codegen.factoryMode = NO_CODEGEN;
SET spark.sql.shuffle.partitions = 1;

SELECT * FROM VALUES
  (1, 'a', 7, 2, 1, NULL, 0, 1700000000L, 2.5D, 0.5D, 1.5D, 'NaN', 12.5, true,
    'Spark SQL', 'ark', '2021-03-04', '2024-01-31', '2021-08-15 13:47:29.123456',
    array(3, 1, 3, 5), array(5, NULL, 2), array('r', 's', NULL), map('a', 1, 'b', 2), 'Ann', 31,
    '{"a": 1, "b": [4, 5]}', X'00FF41', X'61FF'),
  (2, 'a', -3, 5, 2, 5, 3, -86401L, -1.25D, 0.25D, 2.5D, '1', 3.25, false,
    '  né pad ', 'pad', '05/06/2021', '2020-02-29', '2021-01-03 00:03:00',
    array(2, 9), array(9), array('s'), map('b', 3), 'Bo', NULL,
    '{"a": 300}', X'', X'6162'),
  (3, 'b', 12, 3, 2, 9, 0, 40000L, 10.567D, -0.75D, 100.0D, NULL, 59.0, true,
    'a,b,,c', ',', '10:20:30', '1969-12-31', '2019-12-30 23:59:59.5',
    array(), array(), array('q'), map('c', 1), 'Cy', 4,
    'null', X'E9', NULL),
  (4, 'a', NULL, 4, 3, NULL, -1, NULL, NULL, 0.1D, 8.0D, '2', 0.0, NULL,
    NULL, 'x', NULL, NULL, NULL,
    NULL, NULL, NULL, NULL, 'Di', 70,
    NULL, NULL, NULL)
  AS rows(id, g, i, j, k, n, z, big, x, y, p, nan_text, price, flag,
    s, t, dated, d_text, ts_text,
    ints, holes, words, scores, name, age,
    json, bytes, broken_bytes);

-- Spark 3.5
SELECT *,
  double(nan_text) AS nan, date(d_text) AS d, timestamp(ts_text) AS ts,
  cast(ts_text AS TIMESTAMP_NTZ) AS ntz, string(broken_bytes) AS broken,
  struct(name, age) AS person, map('b', 10, 'd', 20) AS bonus,
  if(id = 4, NULL, array(struct(name, age), struct(t AS name, j AS age))) AS people,
  '<a n="1"><b>2</b><b>7.5</b></a>' AS xml, 'sixteen byte key' AS key,
  'https://me@example.org:80/a/b?p=1&q=2#top' AS url,
  X'0101000000000000000000F03F0000000000000040' AS wkb,
  bitmap_construct_agg(bigint(j)) OVER (ORDER BY id) AS bitmap,
  hll_sketch_agg(j) OVER (ORDER BY id) AS hll,
  hll_sketch_agg(id + 4, 6) OVER (ORDER BY id) AS small_hll;

-- Spark 4.0
SELECT *, parse_json(json) AS variant;

-- Spark 4.1
SELECT *,
  cast(substr(ts_text, 12) AS TIME) AS time, st_setsrid(st_geomfromwkb(wkb), 4326) AS geometry,
  kll_sketch_agg_bigint(bigint(j)) OVER (ORDER BY id) AS kll_bigint,
  kll_sketch_agg_float(float(j)) OVER (ORDER BY id) AS kll_float,
  kll_sketch_agg_double(double(j)) OVER (ORDER BY id) AS kll_double,
  theta_sketch_agg(j) OVER (ORDER BY id) AS theta,
  theta_sketch_agg(k) OVER (ORDER BY id) AS other_theta;

-- Spark 4.2
SELECT *,
  tuple_sketch_agg_double(j, p) OVER (ORDER BY id) AS tuple_double,
  tuple_sketch_agg_double(k, y) OVER (ORDER BY id) AS other_tuple_double,
  tuple_sketch_agg_integer(j, id + 1) OVER (ORDER BY id) AS tuple_integer,
  tuple_sketch_agg_integer(k, j * 10) OVER (ORDER BY id) AS other_tuple_integer;
