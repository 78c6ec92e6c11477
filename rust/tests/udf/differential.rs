//! Seeded random queries give the same rows with Rust functions as with the equal built-in ones.

use fastrand::Rng;
use firesteel::Result;
use firesteel::prelude::*;

use super::as_rows_and_columns;
use crate::support::spark;

/// One query in both spellings.
#[derive(Clone)]
struct Twin {
    rust: String,
    builtin: String,
}

/// Fills each `{}` of both forms with the next part.
fn fill(rust: &str, builtin: &str, parts: &[Twin]) -> Twin {
    let spell = |form: &str, pick: fn(&Twin) -> &String| {
        parts.iter().fold(form.to_owned(), |text, part| text.replacen("{}", pick(part), 1))
    };
    Twin { rust: spell(rust, |twin| &twin.rust), builtin: spell(builtin, |twin| &twin.builtin) }
}

struct Generator(Rng);

impl Generator {
    /// In `form`, `{n}` is a number, `{s}` a string and `{b}` a condition over the columns of `table`.
    /// `{n:u}` is over another table.
    fn expand(&mut self, rust: &str, builtin: &str, table: &str, depth: u32) -> Twin {
        let holes = |form: &str| {
            let mut pieces = form.split(['{', '}']);
            let first = pieces.next().unwrap().to_owned();
            pieces.collect::<Vec<_>>().chunks(2).fold(first, |text, pair| text + "{}" + pair[1])
        };
        let part = |hole: &str| {
            let (kind, table) = hole.split_once(':').unwrap_or((hole, table));
            self.expression(kind, table, depth)
        };
        let parts: Vec<_> = rust.split(['{', '}']).skip(1).step_by(2).map(part).collect();
        fill(&holes(rust), &holes(builtin), &parts)
    }

    fn expression(&mut self, kind: &str, table: &str, depth: u32) -> Twin {
        let forms = match (kind, depth) {
            ("n", 0) => return self.leaf(table, &["T.a", "T.b", "T.id % 7", "3L"]),
            ("s", 0) => return self.leaf(table, &["T.word", "T.text"]),
            ("b", 0) => return self.leaf(table, &["(T.a > 2)", "(T.word IS NULL)"]),
            ("n", _) => NUMBERS,
            ("s", _) => STRINGS,
            _ => CONDITIONS,
        };
        let (rust, builtin) = *self.0.choice(forms).unwrap();
        let depth = self.0.u32(depth.saturating_sub(2)..depth);
        self.expand(rust, if builtin.is_empty() { rust } else { builtin }, table, depth)
    }

    fn leaf(&mut self, table: &str, choices: &[&str]) -> Twin {
        let text =
            format!("({})", self.0.choice(choices).unwrap().replace("T.", &format!("{table}.")));
        Twin { rust: text.clone(), builtin: text }
    }
}

/// An empty second form is the same as the first. `ratio` panics on 0, so it stands under guards.
const NUMBERS: &[(&str, &str)] = &[
    ("next({n})", "({} + 1)"),
    ("plus({n}, {n})", "({} + {})"),
    ("or_zero({n})", "coalesce({}, 0L)"),
    ("chars({s})", "bigint(length({}))"),
    ("({n} - {n})", ""),
    ("if({b}, {n}, {n})", ""),
    ("coalesce({n}, {n})", ""),
    ("CASE WHEN {b} THEN {n} WHEN {b} THEN {n} END", ""),
    (
        "aggregate(array({n}, 2L), 0L, (x, y) -> plus(x, y))",
        "aggregate(array({}, 2L), 0L, (x, y) -> x + y)",
    ),
];
const STRINGS: &[(&str, &str)] = &[
    ("shout({s})", "upper({})"),
    ("shout({n})", "string({})"),
    ("concat({s}, {s})", ""),
    ("if({b}, {s}, {s})", ""),
];
const CONDITIONS: &[(&str, &str)] = &[
    ("is_even({n})", "({} % 2 = 0)"),
    ("({n} < {n})", ""),
    ("({b} AND {b})", ""),
    ("({b} OR {b})", ""),
    ("(NOT {b})", ""),
    ("({s} IS NULL)", ""),
];

/// `ratio(x)` is `100 div x`.
const QUERIES: &[&str] = &[
    "SELECT id, {n}, {s}, {b} FROM t",
    "SELECT id, if(a != 0, ratio(a), {n}), b = 0 OR ratio(b) > {n} FROM t",
    "SELECT id, {s} FROM t WHERE {b} AND {b}",
    "SELECT * FROM (SELECT id, {n} y FROM t) WHERE y > 2",
    "SELECT {n} + id * 0 k, count(*), sum({n}), max({s}) FILTER (WHERE {b}) FROM t GROUP BY 1",
    "SELECT a, count(DISTINCT {n}), count(DISTINCT {s}) FROM t GROUP BY a",
    "SELECT a, b, sum({n}) FROM t GROUP BY ROLLUP(a, b) HAVING sum({n}) > 3",
    "SELECT id, sum({n}) OVER (PARTITION BY {b} ORDER BY {n}, id) FROM t",
    "SELECT id, {s} FROM t ORDER BY {n} + id * 0, id LIMIT 17",
    "SELECT id, explode(array({n}, {n})) FROM t",
    "SELECT t.id, u.id FROM t JOIN t u ON {n} + t.id = {n:u} + u.id AND {n} <= {n:u}",
    "SELECT t.id, u.id FROM t LEFT JOIN t u ON {n} + t.id = u.id AND {n} < {n:u}",
    "SELECT t.id, u.id FROM t RIGHT JOIN t u ON t.id = u.id AND {b} AND {b:u}",
    "SELECT t.id, u.id FROM t FULL JOIN t u ON t.id = {n:u} + u.id AND ({b} OR {b:u})",
    "SELECT id FROM t LEFT SEMI JOIN t u ON t.id = u.id + 1 AND {n} > {n:u}",
    "SELECT id FROM t LEFT ANTI JOIN t u ON {n} + t.id = u.id AND {b:u}",
    "SELECT t.id, u.id FROM t JOIN t u ON t.id < 9 AND u.id < 9 AND {n} < {n:u}",
    "SELECT id FROM t WHERE {n} IN (SELECT {n:u} FROM t u WHERE {b:u})",
    "SELECT id FROM t WHERE EXISTS (SELECT 1 FROM t u WHERE u.id = t.id + 1 AND {b:u})",
    "SELECT id, {n} + (SELECT max({n:u}) FROM t u WHERE u.a = t.b) FROM t",
    "SELECT {n} FROM t UNION SELECT {n} FROM t",
];

const TABLE: &str = "SELECT id, nullif(id * 7 % 11 - 3, 5) a, if(id % 13 = 0, NULL, id % 5) b, \
    nullif(element_at(array('ab', '', 'été', 'x'), int(id % 4 + 1)), 'x') word, \
    if(id % 9 = 0, NULL, md5(string(id))) text FROM range(150)";

fn sorted(spark: &SparkSession, query: &str) -> Vec<String> {
    let rows = spark.sql(query).and_then(|frame| frame.collect());
    let rows = rows.unwrap_or_else(|error| panic!("{query}\n{error}"));
    let mut rows: Vec<_> = rows.iter().map(|row| format!("{:?}", row.values())).collect();
    rows.sort();
    rows
}

/// `FIRESTEEL_TEST_SEED` tries other queries.
fn agree(
    seed: u64,
    settings: &[(&str, &str)],
    source: impl Fn([DataFrame; 2]) -> Result<DataFrame>,
) -> Result<()> {
    let spark = spark();
    let udf = spark.udf();
    udf.register("next", udf_fn!(|x: i64| x + 1))?;
    udf.register("plus", udf_fn!(|x: i64, y: i64| x + y))?;
    udf.register("ratio", udf_fn!(|x: i64| 100 / x))?;
    udf.register("or_zero", udf_fn!(|x: Option<i64>| x.unwrap_or(0)))?;
    udf.register("chars", udf_fn!(|text: &str| text.chars().count() as i64))?;
    udf.register("shout", udf_fn!(|text: &str| text.to_uppercase()))?;
    udf.register("is_even", udf_fn!(|x: i64| x % 2 == 0))?;
    settings.iter().try_for_each(|(key, value)| spark.conf().set(key, value))?;
    let (frames, _files) = as_rows_and_columns(&spark.sql(TABLE)?);
    source(frames)?.create_temp_view("t")?;

    let offset = std::env::var("FIRESTEEL_TEST_SEED").map_or(0, |text| text.parse().unwrap());
    let mut generator = Generator(Rng::with_seed(seed + offset));
    for form in QUERIES {
        let query = generator.expand(form, &form.replace("ratio(", "(100 div "), "t", 3);
        assert_eq!(sorted(&spark, &query.rust), sorted(&spark, &query.builtin), "{}", query.rust);
    }
    spark.table("t")?.unpersist().map(drop)
}

#[test]
fn over_parquet_in_uneven_batches() -> Result<()> {
    let settings =
        [("spark.sql.parquet.columnarReaderBatchSize", "37"), ("spark.rust.batch.rows", "11")];
    agree(1_000, &settings, |[_, columns]| Ok(columns))
}

#[test]
fn over_rows_without_adaptive_execution_or_broadcasts() -> Result<()> {
    let settings = [
        ("spark.sql.adaptive.enabled", "false"),
        ("spark.sql.autoBroadcastJoinThreshold", "-1"),
        ("spark.rust.batch.rows", "32"),
    ];
    agree(2_000, &settings, |[rows, _]| rows.repartition(2))
}

#[test]
fn over_a_cache_without_code_generation() -> Result<()> {
    let settings = [
        ("spark.sql.codegen.wholeStage", "false"),
        ("spark.sql.codegen.factoryMode", "NO_CODEGEN"),
    ];
    agree(3_000, &settings, |[_, columns]| columns.cache())
}
