//! Rust aggregates give what Spark's own give, wherever those work.

mod failure;
mod streaming;
mod windows;

use firesteel::Result;
use firesteel::functions::{count, sum};
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;
use firesteel::sql::Observation;
use serde::{Deserialize, Serialize};

use super::as_rows_and_columns;
use crate::support::spark;

/// As `sum(x) * times`.
#[derive(Serialize, Deserialize)]
pub(super) struct Total {
    pub(super) times: i64,
}

#[udf]
impl Aggregator for Total {
    type Input = i64;
    type State = Option<i64>;
    type Output = Option<i64>;

    fn zero(&self) -> Option<i64> {
        None
    }

    fn update(&self, state: &mut Option<i64>, x: i64) {
        *state.get_or_insert(0) += x;
    }

    fn merge(&self, state: &mut Option<i64>, other: Option<i64>) {
        other.into_iter().for_each(|x| self.update(state, x));
    }

    fn finish(&self, state: Option<i64>) -> Option<i64> {
        state.map(|sum| sum * self.times)
    }
}

/// As `sort_array(collect_list(concat(x, coalesce(text, '?'))))`.
#[derive(Serialize, Deserialize)]
struct Labels;

#[udf]
impl Aggregator for Labels {
    type Input = (i64, Option<String>);
    type State = Vec<String>;
    type Output = Vec<String>;

    fn zero(&self) -> Vec<String> {
        Vec::new()
    }

    fn update(&self, state: &mut Vec<String>, (x, text): Self::Input) {
        state.push(format!("{x}{}", text.as_deref().unwrap_or("?")));
    }

    fn merge(&self, state: &mut Vec<String>, other: Vec<String>) {
        state.extend(other);
    }

    fn finish(&self, mut state: Vec<String>) -> Vec<String> {
        state.sort();
        state
    }
}

const LABELS: &str = "sort_array(collect_list(concat(x, coalesce(s, '?'))))";

/// A session with the functions, and the same rows as the views `plain` and `parquet`.
fn with_tables(rows: i64) -> Result<(SparkSession, tempfile::TempDir)> {
    let spark = spark();
    spark.udf().register("total", Total { times: 1 }.udf())?;
    spark.udf().register("labels", Labels.udf())?;
    let frame = spark.sql(format!(
        "SELECT id, nullif(id % 7, 3) k, int(id % 3) j,
            if(id % 5 = 0 OR id % 7 = 6, null, int(id * 37 % 101)) x,
            if(id % 4 = 0, null, repeat(string(id % 3), int(id % 5) * 4)) s,
            array(0d, -double(0), double('NaN'), double('inf') - double('inf'), null, 1d)[id % 6] f
        FROM range(0, {rows}, 1, 3)"
    ))?;
    let ([plain, parquet], folder) = as_rows_and_columns(&frame);
    plain.create_or_replace_temp_view("plain")?;
    parquet.create_or_replace_temp_view("parquet")?;
    Ok((spark, folder))
}

fn sorted(frame: &DataFrame) -> Result<Vec<String>> {
    let mut rows = frame.select_expr("string(struct(*))")?.collect_as::<String>()?;
    rows.sort();
    Ok(rows)
}

#[track_caller]
fn assert_as_built_in(spark: &SparkSession, query: &str) -> Result<()> {
    let built_in = query.replace("total(", "sum(").replace("labels(x, s)", LABELS);
    let expected = sorted(&spark.sql(&built_in)?)?;
    assert!(!expected.is_empty(), "{query}");
    assert_eq!(sorted(&spark.sql(query)?)?, expected, "{query}");
    Ok(())
}

#[test]
fn groupings_agree_with_built_in_aggregates() -> Result<()> {
    let (spark, _folder) = with_tables(500)?;
    spark.conf().set("spark.rust.batch.rows", "37")?;
    for query in [
        "SELECT k, total(x), labels(x, s) FROM parquet GROUP BY k",
        "SELECT k, s, count(*), total(x), avg(x), sum(x * 1.5), total(id), max(f) FROM parquet
            GROUP BY k, s",
        "SELECT k, total(10 div j) FILTER (WHERE j > 0), count(*) FILTER (WHERE x > 50),
            total(id) FILTER (WHERE x > 50) FROM plain GROUP BY k",
        "SELECT id % 150, total(x), max(s), size(collect_list(x)) FROM plain GROUP BY 1",
        "SELECT k, total(DISTINCT x) FROM parquet GROUP BY k",
        "SELECT k, total(x), count(DISTINCT s) FROM plain GROUP BY k",
        "SELECT k, total(DISTINCT x), total(DISTINCT j), total(id) FROM plain GROUP BY k",
        "SELECT k, j, total(x) + 1 FROM parquet GROUP BY ROLLUP (k, j) HAVING total(id) > 5900",
        "SELECT * FROM (SELECT k, j, x FROM plain) PIVOT (total(x) FOR j IN (0, 2))",
        "SELECT total(x), count(*) FROM parquet",
        "SELECT total(id), count(*) FROM range(0)",
        "SELECT k, total(x + (SELECT max(j) FROM plain)), stddev(j) > 0 FROM parquet GROUP BY k",
        "SELECT total(x), labels(x, s), count(*) FROM parquet WHERE id % 2 = 5",
        "SELECT id, (SELECT total(x) FROM parquet WHERE k = r.id) FROM range(9) r",
        // One task runs all the partitions.
        "SELECT /*+ COALESCE(1) */ * FROM (SELECT id, total(x), max(x) FROM (SELECT id,
            int(rand(7) * 1000) + spark_partition_id() x FROM range(0, 9, 1, 3)) GROUP BY id)",
    ] {
        assert_as_built_in(&spark, query)?;
    }
    Ok(())
}

#[test]
fn keys_are_equal_exactly_when_spark_says_so() -> Result<()> {
    let (spark, _folder) = with_tables(300)?;
    let nested = "array(f, j), named_struct('s', s, 'b', j = 1), cast(k AS decimal(30, 2)), null";
    let not_utf8 = "hex(t), n FROM (SELECT string(unhex(hex(250 + j))) t, total(x) n FROM plain";
    assert_as_built_in(&spark, "SELECT f, total(id) FROM parquet GROUP BY f")?;
    assert_as_built_in(
        &spark,
        &format!("SELECT {nested}, total(id) FROM plain GROUP BY 1, 2, 3, 4"),
    )?;
    let no_bytes = "if(j = 0, null, struct()), array_repeat(null, j), array_repeat('', int(k))";
    assert_as_built_in(&spark, &format!("SELECT total(id) FROM plain GROUP BY {no_bytes}"))?;
    assert_as_built_in(&spark, &format!("SELECT {not_utf8} GROUP BY 1)"))?;
    if !spark.sql("SELECT version()")?.collect_as::<String>()?[0].starts_with('3') {
        let key = "collate(array('a', 'A', 'b')[j], 'UTF8_LCASE')";
        assert_as_built_in(&spark, &format!("SELECT total(x) FROM plain GROUP BY {key}"))?;
        assert_as_built_in(&spark, "SELECT total(x) FROM plain GROUP BY map(j, s, 5, null)")?;
    }
    Ok(())
}

#[test]
fn a_table_that_fills_is_emptied_and_loses_nothing() -> Result<()> {
    let (spark, _folder) = with_tables(20_000)?;
    spark.conf().set("spark.rust.aggregate.memory", "20k")?;
    for query in [
        "SELECT id % 3001, total(x), count(x), min(id) FROM parquet GROUP BY 1",
        "SELECT id % 701, s, sum(j), total(x) FROM plain GROUP BY 1, 2",
        "SELECT hash(labels(x, s)) FROM plain",
        "SELECT hash(labels(x, s)), max(s) FROM plain",
    ] {
        assert_as_built_in(&spark, query)?;
    }

    // One task sends each of its 3001 groups on more than once.
    spark.conf().set("spark.sql.adaptive.enabled", "false")?;
    let totals = spark.sql("SELECT total(x) FROM parquet GROUP BY id % 3001")?;
    let call = |object: JvmObject, method| object.call::<JvmObject>(method, ());
    let execution = call(spark.jvm().object(&totals)?, "queryExecution")?;
    assert_eq!(call(execution.clone(), "toRdd")?.call::<i64>("count", ())?, 3001);
    let mut operator = call(execution, "executedPlan")?;
    while !operator.class_name()?.ends_with("RustPartialAggregateExec") {
        operator = call(operator, "child")?;
    }
    let metric = |name| call(operator.call("longMetric", (name,))?, "value")?.get::<i64>();
    assert!(metric("numOutputRows")? > 2 * 3001);
    assert!(metric("bytesSent")? >= 20_000 * 16 && metric("workerTime")? > 0);
    Ok(())
}

#[test]
fn any_other_aggregate_shares_the_partial_operator() -> Result<()> {
    let (spark, _folder) = with_tables(3000)?;
    let others = "sort_array(collect_list(x)), sort_array(collect_set(s) FILTER (WHERE j = 1)),
        max(s), min(array(x, j)), max_by(struct(s, x), id), percentile(x, 0.5),
        approx_count_distinct(s), count(*)";
    for (table, grouping, memory) in [
        ("plain", "GROUP BY id % 401", "48m"),
        ("parquet", "GROUP BY id % 401, k", "9k"),
        ("parquet", "", "9k"),
    ] {
        spark.conf().set("spark.rust.aggregate.memory", memory)?;
        let query = format!("SELECT {others}, total(x), labels(x, s) FROM {table} {grouping}");
        assert!(spark.sql(&query)?.explain_string()?.contains("RustPartialAggregate"));
        assert_as_built_in(&spark, &query)?;
    }
    Ok(())
}

#[test]
fn the_stages_of_distinct_fold_their_groups_in_batches() -> Result<()> {
    let (spark, _folder) = with_tables(3000)?;
    for (rows, bytes) in [("4096", "8m"), ("7", "8m"), ("4096", "100")] {
        spark.conf().set("spark.rust.batch.rows", rows)?;
        spark.conf().set("spark.rust.batch.bytes", bytes)?;
        for query in [
            "SELECT id % 401, avg(x), labels(x, s), count(DISTINCT j) FROM plain GROUP BY 1",
            "SELECT id % 401, total(id), max(s), total(DISTINCT x) FROM parquet GROUP BY 1",
            "SELECT total(DISTINCT id), total(x) FROM plain",
        ] {
            assert!(spark.sql(query)?.explain_string()?.contains("RustFold"));
            assert_as_built_in(&spark, query)?;
        }
    }
    Ok(())
}

#[test]
fn the_plan_names_the_function_and_reads_a_scan_in_columns() -> Result<()> {
    let (spark, _folder) = with_tables(50)?;
    let groups = spark.table("parquet")?.group_by("k");
    let thrice = Total { times: 3 };
    let ours = groups.agg((thrice.call("id"), count("x")))?;
    assert_eq!(ours.columns()?, ["k", "Total(id)", "count(x)"]);
    assert_eq!(sorted(&ours)?, sorted(&groups.agg((sum("id") * 3, count("x")))?)?);

    let plan = ours.explain_string()?;
    let partial = plan.lines().find(|line| line.contains("RustPartialAggregate")).unwrap();
    assert!(partial.contains("partial_Total(id") && partial.ends_with("columnar"), "{plan}");
    assert!(plan.contains("RustEval [Total("), "{plan}");

    let distinct = spark.table("plain")?.select(thrice.udf().call_distinct("j"))?;
    assert_eq!(distinct.collect_as::<i64>()?, [9]);
    Ok(())
}

#[test]
fn an_aggregate_can_be_observed() -> Result<()> {
    let (seen, numbers) = (Observation::new(), spark().range_with_partitions(0, 10, 1, 3)?);
    assert_eq!(numbers.observe(&seen, Total { times: 2 }.call("id"))?.count()?, 10);
    assert_eq!(seen.get_as::<i64>()?, 90);
    Ok(())
}

#[test]
fn null_items_stay_null_in_arguments_that_are_computed_from_a_scan() -> Result<()> {
    let spark = spark();
    let (frames, _files) = as_rows_and_columns(&spark.sql("SELECT array(1, NULL) AS a")?);
    let nulls = || expr("size(filter(a, x -> x IS NULL))");
    for frame in frames {
        let same = udf_fn!(|x: i64| x);
        assert_eq!(frame.select(same.call(nulls()))?.collect_as::<i64>()?, [1]);
        let totals = frame.agg((Total { times: 1 }.call(nulls()), sum(nulls())))?;
        assert_eq!(totals.collect_as::<(i64, i64)>()?, [(1, 1)]);
    }
    Ok(())
}

/// Counts the states that were merged, each of which is larger than the table's limit.
#[derive(Serialize, Deserialize)]
struct Heavy;

#[udf]
impl Aggregator for Heavy {
    type Input = i64;
    type State = (String, i64);
    type Output = i64;

    fn zero(&self) -> Self::State {
        ("x".repeat(100_000), 0)
    }

    fn update(&self, state: &mut Self::State, _: i64) {
        state.1 = 1;
    }

    fn merge(&self, state: &mut Self::State, other: Self::State) {
        state.1 += other.1;
    }

    fn finish(&self, state: Self::State) -> i64 {
        state.1
    }
}

#[test]
fn a_lone_state_is_shuffled_once_however_large() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.rust.aggregate.memory", "10k")?;
    let states = spark.range_with_partitions(0, 100, 1, 2)?.agg(Heavy.call("id"))?;
    assert_eq!(states.collect_as::<i64>()?, [2]);
    Ok(())
}
