//! Where in the plan a call runs, and on which rows.

mod join_conditions;
mod joins;
mod lambdas;
mod partitioning;
mod read_ahead;
mod skipped_rows;

use firesteel::Result;
use firesteel::arrow::array::Int64Array;
use firesteel::functions::{input_file_name, sum};
use firesteel::prelude::*;
use firesteel::udf::shared::Accumulator;

use super::as_rows_and_columns;
use crate::support::spark;

/// Panics on 0.
#[udf]
pub(super) fn into_100(x: i64) -> i64 {
    100 / x
}

/// Gives its argument.
#[udf]
fn counted(#[state] calls: &Accumulator<i64>, x: i64) -> i64 {
    calls.add(1);
    x
}

/// Gives each row the number of rows in its batch.
#[udf(vector)]
fn batch_size(x: &Int64Array) -> Int64Array {
    Int64Array::from_value(x.len() as i64, x.len())
}

type RowsAndCalls = (usize, i64);

/// A session in which `f` is `counted`, and a function that runs a query and counts its calls.
fn counting() -> Result<(SparkSession, impl Fn(&DataFrame) -> Result<RowsAndCalls>)> {
    let spark = spark();
    let calls = spark.spark_context().accumulator()?;
    spark.udf().register("f", counted::with(calls.clone()))?;
    let rows_and_calls = move |frame: &DataFrame| {
        calls.reset()?;
        Ok((frame.collect()?.len(), calls.value()?))
    };
    Ok((spark, rows_and_calls))
}

fn operators(frame: &DataFrame) -> Result<Vec<String>> {
    let plan = frame.explain_string()?;
    Ok(plan.lines().filter(|line| line.contains("RustEval")).map(String::from).collect())
}

/// In a plan, a call of `f` has a column's number among its arguments, and a column's name has none.
fn assert_all_batched(frame: &DataFrame) -> Result<()> {
    let plan = frame.explain_string()?;
    let has_call = |line: &&str| {
        let mut arguments = line.split(" f(").skip(1).chain(line.split("[f(").skip(1));
        arguments.any(|rest| rest.split(')').next().unwrap().contains('#'))
    };
    let calls: Vec<_> = plan.lines().filter(has_call).collect();
    assert!(!calls.is_empty() && calls.iter().all(|line| line.contains("RustEval")), "{plan}");
    Ok(())
}

#[test]
fn a_guarded_call_never_sees_the_rows_that_the_guard_excludes() -> Result<()> {
    let spark = spark();
    spark.udf().register("f", into_100::udf())?;
    let (frames, _files) = as_rows_and_columns(&spark.create_data_frame([4_i64, 0, 10])?);
    for frame in frames {
        let guarded = when(col("value").ne(0), into_100::call("value")).otherwise(-1);
        assert_eq!(frame.select(guarded)?.collect_as::<i64>()?, [25, -1, 10]);

        let forms = frame.select_expr([
            "CASE WHEN value = 0 THEN -1 WHEN f(value) > 20 THEN f(f(value)) ELSE f(value) END",
            "coalesce(if(value = 0, -1, NULL), f(value))",
            "if(value != 0, f(100 div value), -1)",
            "bigint(value != 0 AND f(value) > 20)",
            "bigint(value = 0 OR f(value) > 20)",
        ])?;
        let expected = [(4, 25, 4, 1, 1), (-1, -1, -1, 0, 1), (10, 10, 10, 0, 0)];
        assert_eq!(forms.collect_as::<(i64, i64, i64, i64, i64)>()?, expected);
        assert_all_batched(&forms)?;

        assert_eq!(frame.filter("value * 2 != 0 AND f(value) > 20")?.collect_as::<i64>()?, [4]);
        let total = frame.select_expr("sum(f(value)) FILTER (WHERE value != 0)")?;
        assert_eq!(total.collect_as::<i64>()?, [35]);
        let chance = frame.select_expr("if(rand() * value > 0, f(value), -1)")?;
        assert_eq!(chance.collect_as::<i64>()?, [25, -1, 10]);
    }
    Ok(())
}

#[test]
fn a_call_guards_the_terms_after_it() -> Result<()> {
    let is_number = udf_fn!(|text: &str| text.parse::<i32>().is_ok());
    let spark = spark();
    spark.conf().set("spark.sql.ansi.enabled", true)?;
    let texts = spark.create_data_frame(["7", "x", "1"])?.repartition(1)?;
    let large = texts.filter(is_number.call("value") & expr("int(value) > 3"))?;
    assert_eq!(large.collect_as::<String>()?, ["7"]);
    Ok(())
}

#[test]
fn a_call_after_a_limit_sees_only_the_rows_within_it() -> Result<()> {
    let falling = spark().range_with_partitions(3, -3, -1, 1)?;
    assert_eq!(falling.limit(3)?.select(into_100::call("id"))?.collect_as::<i64>()?, [33, 50, 100]);
    let top = falling.order_by(col("id").desc())?.limit(2)?.select(into_100::call("id"))?;
    assert_eq!(top.collect_as::<i64>()?, [33, 50]);
    assert!(top.explain_string()?.contains("TakeOrdered"));
    Ok(())
}

#[test]
fn a_scan_stays_columnar_and_still_gets_its_filters_and_columns() -> Result<()> {
    let spark = spark();
    let folder = tempfile::TempDir::with_prefix("data")?;
    let table =
        spark.range_with_start(1, 11)?.select_expr(["id", "id * 2 unused", "id % 2 + 1 part"])?;
    table.write().mode(SaveMode::Overwrite).partition_by("part").parquet(folder.path())?;
    let table = spark.read().parquet(folder.path())?;

    let total = table.filter("part = 1")?.select(sum(into_100::call("id")))?;
    let [operator] = &operators(&total)?[..] else { panic!("{}", total.explain_string()?) };
    assert!(operator.contains("into_100(id#") && operator.ends_with("columnar"), "{operator}");
    assert!(total.explain_string()?.contains("ReadSchema: struct<id:bigint>"));
    assert_eq!(total.collect_as::<i64>()?, [50 + 25 + 16 + 12 + 10]);

    let large =
        table.with_column("y", into_100::call("id"))?.filter("y > 20 AND id > 1")?.select("y")?;
    assert!(large.explain_string()?.contains("GreaterThan(id,1)"), "{}", large.explain_string()?);
    assert_eq!(operators(&large)?.len(), 1, "the filter and the result share one call");
    assert_eq!(large.sort("y")?.collect_as::<i64>()?, [25, 33, 50]);

    let odd = table.filter(into_100::call("part").eq(50))?;
    assert_eq!(operators(&odd)?, [""; 0], "a call on a partition column prunes files");
    assert_eq!(odd.count()?, 5);
    Ok(())
}

#[derive(SparkType)]
struct Word {
    length: i32,
    upper: String,
}

/// The fields are found by name.
#[derive(SparkType)]
struct Reordered {
    upper: String,
    length: i64,
}

#[test]
fn chained_calls_share_one_trip_and_agree_with_a_cache_between() -> Result<()> {
    let measure = udf_fn!(|w: &str| Word { length: w.len() as i32, upper: w.to_uppercase() });
    let join = udf_fn!(|word: Reordered| format!("{}:{}", word.upper, word.length));
    let words = spark().create_data_frame(["ab"])?;

    let nested = words.select(join.call(measure.call("value")))?;
    assert_eq!(operators(&nested)?.len(), 1);
    assert_eq!(nested.collect_as::<String>()?, ["AB:2"]);
    let cached = words.select(measure.call("value").alias("word"))?.cache()?;
    assert_eq!(cached.select(join.call("word"))?.collect_as::<String>()?, ["AB:2"]);
    cached.unpersist().map(drop)
}

#[test]
fn each_row_keeps_the_name_of_its_file() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.sql.files.minPartitionNum", 1)?;
    spark.conf().set("spark.sql.files.openCostInBytes", 0)?;
    let folder = tempfile::TempDir::with_prefix("data")?;
    for name in ["a", "b", "c"] {
        std::fs::write(folder.path().join(name), format!("{name}\n{name}\n"))?;
    }
    let lines = spark.read().text(folder.path())?.coalesce(1)?;
    let same = udf_fn!(|text: &str| text);
    let rows =
        lines.select((same.call("value"), input_file_name()))?.collect_as::<(String, String)>()?;
    assert_eq!(rows.len(), 6);
    assert!(rows.iter().all(|(line, file)| file.ends_with(&format!("/{line}"))), "{rows:?}");

    // A scan's batches, which are joined for a quick function.
    spark.conf().set("spark.sql.parquet.columnarReaderBatchSize", 4)?;
    let parts = folder.path().join("parts");
    spark.sql("SELECT id FROM range(0, 300, 1, 3)")?.write().parquet(&parts)?;
    let hundreds = udf_fn!(|id: i64| id / 100).call("id");
    let rows = spark.read().parquet(&parts)?.select((hundreds, input_file_name()))?;
    let rows = rows.collect_as::<(i64, String)>()?;
    assert_eq!(rows.len(), 300);
    assert!(rows.iter().all(|(part, file)| file.contains(&format!("part-{part:05}"))), "{rows:?}");
    Ok(())
}

#[test]
fn keys_sorts_windows_and_generators_are_batched() -> Result<()> {
    let spark = spark();
    spark.udf().register("f", into_100::udf())?;
    spark.range_with_start(1, 5)?.create_temp_view("t")?;
    for query in [
        "SELECT f(id), f(sum(f(id))) FROM t GROUP BY f(id)",
        "SELECT * FROM t a LEFT JOIN t b ON f(a.id) = f(b.id) + 1",
        "SELECT * FROM t a JOIN t b ON a.id = b.id AND f(a.id + b.id) > 20",
        "SELECT id FROM t ORDER BY f(id)",
        "SELECT sum(f(id)) OVER (PARTITION BY f(id) ORDER BY f(id + 1)) FROM t",
        "SELECT explode(array(f(id), 1)) FROM t",
        "SELECT * FROM t DISTRIBUTE BY f(id)",
        "SELECT count(DISTINCT f(id)), count(DISTINCT f(id + 1)) FROM t",
    ] {
        assert_all_batched(&spark.sql(query)?)?;
    }
    Ok(())
}

#[test]
fn a_guards_own_test_runs_only_where_spark_would_run_it() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.sql.ansi.enabled", true)?;
    spark.udf().register("f", into_100::udf())?;
    let rows = [(0_i64, None, "x"), (4, Some("number"), "5"), (50, Some("text"), "y")];
    let forms = spark.create_data_frame_with_names(rows, ["x", "kind", "text"])?.repartition(1)?;
    let forms = forms.sort("x")?.select_expr([
        "CASE WHEN x = 0 THEN -1 WHEN 100 div x > 5 THEN f(x) ELSE f(x * 2) END",
        "CASE WHEN kind = 'number' THEN CASE WHEN int(text) > 0 THEN f(text) END END",
    ])?;
    assert_eq!(forms.collect_as::<(i64, Option<i64>)>()?, [(-1, None), (25, Some(20)), (1, None)]);
    Ok(())
}

#[test]
fn an_error_that_spark_catches_costs_one_row_and_a_dead_worker_still_fails() -> Result<()> {
    let spark = spark();
    spark.udf().register("f", udf_fn!(|x: i64| if x == 1 { Err("odd") } else { Ok("41") }))?;
    spark.udf().register("g", udf_fn!(|_x: i64| -> String { std::process::exit(3) }))?;
    let tried =
        |name| spark.sql(format!("SELECT try_to_binary({name}(id), 'hex') FROM range(0, 3, 1, 1)"));
    let letter = Some(b"A".to_vec());
    assert_eq!(tried("f")?.collect_as::<Option<Vec<u8>>>()?, [letter.clone(), None, letter]);
    assert!(tried("g")?.collect().unwrap_err().message().contains("the worker died"));
    Ok(())
}

#[test]
fn random_arguments_differ_between_partitions_that_share_a_task() -> Result<()> {
    let same = udf_fn!(|text: &str| text);
    let ids = spark().range_with_partitions(0, 40, 1, 4)?.select(same.call(expr("uuid()")))?;
    let ids = ids.coalesce(1)?.collect_as::<String>()?;
    assert_eq!(ids.iter().collect::<std::collections::BTreeSet<_>>().len(), 40);
    Ok(())
}

#[test]
fn limits_keep_sparks_cheap_plans() -> Result<()> {
    let numbers = spark().range_with_partitions(1, 9, 1, 4)?;
    let first = numbers.select(into_100::call("id"))?.limit(2)?.explain_string()?;
    assert!(first.contains("CollectLimit") && !first.contains("Exchange"), "{first}");

    let top = numbers.order_by(into_100::call("id"))?.select(col("id") + 1)?.limit(2)?;
    assert!(top.explain_string()?.contains("TakeOrdered"), "{}", top.explain_string()?);
    assert_eq!(top.collect_as::<i64>()?, [9, 8]);

    let pair = udf_fn!(|x: i64| (100 / x, x));
    let falling = spark().range_with_partitions(2, -2, -1, 1)?.limit(2)?;
    let fields = falling.select(pair.call("id").alias("pair"))?.select(("pair._1", "pair._2"))?;
    assert_eq!(fields.collect_as::<(i64, i64)>()?, [(50, 2), (100, 1)]);
    Ok(())
}

#[test]
fn a_constant_key_leaves_other_constants_alone() -> Result<()> {
    let spark = spark();
    spark.udf().register("f", into_100::udf())?;
    let total = spark.sql("SELECT 'all' k, round(avg(f(id))) FROM range(1, 4) GROUP BY k")?;
    assert_eq!(total.collect_as::<(String, f64)>()?, [("all".to_owned(), 61.0)]);
    Ok(())
}

#[test]
fn a_call_on_a_small_table_still_prunes_the_large_one_at_run_time() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.sql.adaptive.enabled", false)?;
    spark.udf().register("f", into_100::udf())?;
    let folder = tempfile::TempDir::with_prefix("data")?;
    let facts = spark.range(20)?.select_expr(["id", "id % 4 + 1 day"])?;
    facts.write().mode(SaveMode::Overwrite).partition_by("day").parquet(folder.path())?;
    spark.read().parquet(folder.path())?.create_temp_view("facts")?;
    spark
        .sql("SELECT int(id) day, id weight, id * 2 size FROM range(1, 5)")?
        .create_temp_view("days")?;

    for condition in ["f(weight) = 50", "weight = 2"] {
        let days = format!("SELECT day, f(size) share FROM days WHERE {condition}");
        let join =
            format!("SELECT /*+ BROADCAST(d) */ sum(share) FROM facts JOIN ({days}) d USING (day)");
        let total = spark.sql(join)?;
        assert!(
            total.explain_string()?.contains("IN dynamicpruning"),
            "{}",
            total.explain_string()?
        );
        assert_eq!(total.collect_as::<i64>()?, [5 * 25]);
    }
    Ok(())
}

#[derive(SparkType)]
struct Span {
    start: i32,
    end: i32,
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Longest;

#[udf]
impl Aggregator for Longest {
    type Input = Span;
    type State = i32;
    type Output = i32;

    fn zero(&self) -> i32 {
        0
    }

    fn update(&self, longest: &mut i32, span: Span) {
        self.merge(longest, span.end - span.start);
    }

    fn merge(&self, longest: &mut i32, other: i32) {
        *longest = other.max(*longest);
    }

    fn finish(&self, longest: i32) -> i32 {
        longest
    }
}

/// Spark moves the call into each side of the union, where the fields have that side's names.
#[test]
fn a_call_on_a_union_sees_the_unions_names_for_fields() -> Result<()> {
    let spark = spark();
    spark.udf().register("f", udf_fn!(|span: Span| span.end - span.start))?;
    spark.udf().register("g", udf_fn!(|all: Vec<Span>| all[0].end - all[0].start))?;
    let side = |first, second| {
        let span = format!("named_struct('{first}', int(id), '{second}', 10)");
        format!("SELECT {span} one, array({span}) many FROM range(1, 2)")
    };
    let sides = [side("start", "end"), side("end", "start"), side("x", "y")];
    spark.sql(sides.join(" UNION ALL "))?.create_temp_view("spans")?;
    let lengths = spark.sql("SELECT one.end - one.start, f(one), g(many) FROM spans")?;
    assert_eq!(lengths.collect_as::<(i32, i32, i32)>()?, [(9, 9, 9); 3]);
    assert_eq!(spark.sql("SELECT * FROM spans WHERE f(one) = 9")?.count()?, 3);

    let second_alone = spark.sql(format!("{} WHERE false UNION ALL {}", sides[0], sides[1]))?;
    assert_eq!(second_alone.agg(Longest.call("one"))?.collect_as::<i32>()?, [9]);
    Ok(())
}
