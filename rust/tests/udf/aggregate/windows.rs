//! Over any window frame, a Rust aggregate sees the rows that Spark's own aggregates see.

use firesteel::udf::shared::Accumulator;

use super::*;
use crate::udf::assert_fails;

/// With these `spark.rust.batch.{rows, bytes}`, a batch holds all the partitions, then a few
/// frames, then a part of a frame, and last one row. The last two also spill rows to disk.
const BATCH_LIMITS: [(&str, &str); 4] = [("4096", "8m"), ("7", "8m"), ("4096", "200"), ("2", "1")];

/// Compares `total` with `sum`, and `joined`, which shows the rows' order, with `collect_list`.
#[track_caller]
fn assert_windows_as_built_in(windows: &[&str]) -> Result<()> {
    let (spark, _folder) = with_tables(150)?;
    spark.udf().register("joined", Joined.udf())?;
    let query = |number: &str, text: fn(&str) -> String| {
        let calls = windows.iter().map(|w| format!("{number}(x) OVER ({w}), {}", text(w)));
        spark.sql(format!("SELECT id, {} FROM plain", Vec::from_iter(calls).join(", ")))
    };
    let expected =
        sorted(&query("sum", |w| format!("concat_ws('', collect_list(s) OVER ({w}))"))?)?;
    assert_eq!(expected.len(), 150);
    for (rows, bytes) in BATCH_LIMITS {
        spark.conf().set("spark.rust.batch.rows", rows)?;
        spark.conf().set("spark.rust.batch.bytes", bytes)?;
        let ours = query("total", |w| format!("joined(s) OVER ({w})"))?;
        assert!(ours.explain_string()?.contains("RustWindow"));
        assert_eq!(sorted(&ours)?, expected, "with batches of {rows} rows and {bytes} bytes");
    }
    Ok(())
}

/// Concatenates its inputs in the order in which they come.
#[derive(Serialize, Deserialize)]
struct Joined;

#[udf]
impl Aggregator for Joined {
    type Input = String;
    type State = String;
    type Output = String;

    fn zero(&self) -> String {
        String::new()
    }

    fn update(&self, state: &mut String, text: String) {
        state.push_str(&text);
    }

    fn merge(&self, state: &mut String, other: String) {
        state.push_str(&other);
    }

    fn finish(&self, state: String) -> String {
        state
    }
}

#[test]
fn row_frames_agree_with_built_in_aggregates() -> Result<()> {
    let frames = [
        "UNBOUNDED PRECEDING AND CURRENT ROW",
        "UNBOUNDED PRECEDING AND 3 PRECEDING",
        "UNBOUNDED PRECEDING AND 2 FOLLOWING",
        "UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING",
        "CURRENT ROW AND CURRENT ROW",
        "2 PRECEDING AND 1 FOLLOWING",
        "5 PRECEDING AND 3 PRECEDING",
        "2 FOLLOWING AND 12 FOLLOWING",
        "100 FOLLOWING AND 200 FOLLOWING",
        "3 PRECEDING AND UNBOUNDED FOLLOWING",
        "1 FOLLOWING AND UNBOUNDED FOLLOWING",
    ];
    let windows = frames.map(|frame| format!("PARTITION BY k ORDER BY id ROWS BETWEEN {frame}"));
    assert_windows_as_built_in(&windows.each_ref().map(String::as_str))
}

#[test]
fn range_frames_agree_with_built_in_aggregates_in_both_directions() -> Result<()> {
    let frames = [
        "UNBOUNDED PRECEDING AND CURRENT ROW",
        "UNBOUNDED PRECEDING AND 4 PRECEDING",
        "CURRENT ROW AND CURRENT ROW",
        "9 PRECEDING AND 2 FOLLOWING",
        "3 PRECEDING AND 2 PRECEDING",
        "1 FOLLOWING AND 4 FOLLOWING",
        "5 FOLLOWING AND UNBOUNDED FOLLOWING",
    ];
    // `x` has nulls, ties and gaps.
    let windows = ["x", "x DESC", "x NULLS LAST"].map(|order| {
        frames.map(|frame| format!("PARTITION BY j ORDER BY {order} RANGE BETWEEN {frame}"))
    });
    assert_windows_as_built_in(&Vec::from_iter(windows.as_flattened().iter().map(String::as_str)))
}

#[test]
fn keys_of_other_types_bound_frames_and_partitions_as_in_spark() -> Result<()> {
    let day = "date_add(DATE '2024-01-25', x)";
    let time = "timestamp_seconds(x * 50000)";
    assert_windows_as_built_in(&[
        &format!("ORDER BY {day} RANGE 3 PRECEDING"),
        &format!("ORDER BY {day} RANGE INTERVAL '1' MONTH PRECEDING"),
        &format!("ORDER BY {time} DESC RANGE INTERVAL '30' HOUR PRECEDING"),
        &format!("ORDER BY {time} DESC RANGE INTERVAL '1' MONTH PRECEDING"),
        "ORDER BY cast(x / 8 AS decimal(6, 3)) RANGE BETWEEN 0.25 PRECEDING AND 0.5 FOLLOWING",
        "ORDER BY f RANGE BETWEEN 0.5 PRECEDING AND 1 FOLLOWING",
        "PARTITION BY f, s ORDER BY j, k DESC",
        "PARTITION BY id",
    ])
}

#[test]
fn rust_aggregates_and_built_in_functions_share_a_window() -> Result<()> {
    let (spark, _folder) = with_tables(100)?;
    let query = "SELECT id, rank() OVER w, total(x) OVER w, lag(s) OVER w, total(id) OVER w + 1,
        max(x) OVER w, total(x) OVER (PARTITION BY k ORDER BY j, id ROWS 2 PRECEDING)
        FROM parquet WINDOW w AS (PARTITION BY k ORDER BY j, id)";
    assert_as_built_in(&spark, query)?;
    let plan = spark.sql(query)?.explain_string()?;
    assert_eq!(["Exchange", "Sort ["].map(|name| plan.matches(name).count()), [1, 1], "{plan}");
    Ok(())
}

/// Counts its updates, and fails on one input.
#[derive(Serialize, Deserialize)]
struct Counting {
    updates: Accumulator<i64>,
    fails_on: i64,
}

#[udf]
impl Aggregator for Counting {
    type Input = i64;
    type State = i64;
    type Output = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn update(&self, sum: &mut i64, x: i64) {
        assert!(x != self.fails_on, "no {x} today");
        self.updates.add(1);
        *sum += x;
    }

    fn merge(&self, sum: &mut i64, other: i64) {
        *sum += other;
    }

    fn finish(&self, sum: i64) -> i64 {
        sum
    }
}

#[test]
fn a_row_is_added_once_to_a_growing_frame_and_once_to_each_distinct_sliding_frame() -> Result<()> {
    for (window, expected) in [
        ("ORDER BY id", 100),
        ("PARTITION BY id % 3", 100),
        ("ORDER BY id ROWS 2 PRECEDING", 1 + 2 + 98 * 3),
        ("ORDER BY id div 10 RANGE 1 PRECEDING", 10 + 9 * 20),
    ] {
        let spark = spark();
        spark.conf().set("spark.rust.batch.rows", "7")?;
        let updates = spark.spark_context().accumulator::<i64>()?;
        spark.udf().register("f", Counting { updates: updates.clone(), fails_on: -1 }.udf())?;
        spark.sql(format!("SELECT f(id) OVER ({window}) FROM range(100)"))?.collect()?;
        assert_eq!(updates.value()?, expected, "{window}");
    }
    Ok(())
}

#[test]
fn an_error_in_a_frame_fails_the_query_only_if_its_row_is_used() -> Result<()> {
    let spark = spark();
    let updates = spark.spark_context().accumulator::<i64>()?;
    spark.udf().register("f", Counting { updates, fails_on: 4 }.udf())?;
    let sums = spark.sql("SELECT f(id) OVER (ORDER BY id) FROM range(0, 9, 1, 1)")?;
    assert_eq!(sums.limit(4)?.collect_as::<i64>()?, [0, 1, 3, 6]);
    assert_fails(sums.limit(5)?.collect(), &["`f`", "no 4 today"]);
    Ok(())
}
