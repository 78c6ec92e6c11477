//! An error on a row that a batch read ahead fails the query only if that row is used.

use firesteel::Result;
use firesteel::arrow::array::Int64Array;
use firesteel::prelude::*;

use super::super::{as_rows_and_columns, assert_fails};
use super::into_100;
use crate::support::spark;

#[udf]
fn as_text(x: i64) -> Result<String, &'static str> {
    100_i64.checked_div(x).map(|share| share.to_string()).ok_or("divide by zero")
}

#[udf(vector)]
fn by_batch(x: &Int64Array) -> Int64Array {
    x.unary(|x| 100 / x)
}

/// Later rows finish first.
#[udf]
async fn awaited(x: i64) -> i64 {
    for _ in 0..x {
        tokio::task::yield_now().await;
    }
    100 / x
}

#[udf(table)]
fn as_rows(x: i64) -> Vec<i64> {
    vec![100 / x]
}

#[udf]
fn of_partition(xs: Rows<i64>) -> impl Iterator<Item = i64> {
    xs.map(|x| 100 / x)
}

/// The fourth row of `shares` is 100 / 0.
#[track_caller]
fn assert_fails_at_the_fourth_row(shares: &DataFrame, cause: &str) -> Result<()> {
    let passing = shares.to_df(["share"])?.filter("share + rand() > 40")?;
    let first = passing.select(col("share").cast("bigint"))?;
    assert_eq!(first.limit(2)?.collect_as::<i64>()?, [50, 100]);
    assert_fails(first.limit(3)?.collect(), &[cause]);
    Ok(())
}

#[test]
fn a_limit_that_is_reached_before_a_failing_row_never_meets_the_error() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.sql.ansi.enabled", true)?;
    let same = udf_fn!(|x: i64| x);
    spark.udf().register("same", &same)?;
    let (frames, _files) = as_rows_and_columns(&spark.range_with_partitions(3, -4, -1, 1)?);
    for frame in frames {
        for call in [
            into_100::call("id"),
            as_text::call("id").cast("bigint"),
            by_batch::call("id"),
            awaited::call("id"),
            as_rows::call("id"),
            same.call(into_100::call("id")),
            same.call(into_100::call("id") * 1),
            when(col("id").lt(3), into_100::call("id")),
        ] {
            assert_fails_at_the_fourth_row(&frame.select(call)?, "divide by zero")?;
        }
        let computed = frame.select_expr("same(100 div id)")?;
        assert_fails_at_the_fourth_row(&computed, "DIVIDE_BY_ZERO")?;
        let mapped = frame.as_dataset::<i64>()?.map_partitions(of_partition::udf())?;
        assert_fails_at_the_fourth_row(mapped.as_ref(), "divide by zero")?;
        for (input, cause) in
            [(frame.select(into_100::call("id"))?, "divide by zero"), (computed, "DIVIDE_BY_ZERO")]
        {
            let copy = udf_fn!(|shares: Rows<i64>| shares);
            let copied = input.as_dataset::<i64>()?.map_partitions(copy)?;
            assert_fails_at_the_fourth_row(copied.as_ref(), cause)?;
        }
    }
    Ok(())
}

/// Panics on 0 while it holds its lock, after which every call in that process fails.
#[udf]
fn under_lock(x: i64) -> i64 {
    static LOCK: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _held = LOCK.lock().unwrap();
    100 / x
}

#[test]
fn a_worker_that_panicked_on_a_row_that_was_read_ahead_is_not_used_again() -> Result<()> {
    let passing =
        spark().range_with_partitions(2, -1, -1, 1)?.filter(under_lock::call("id").gt(40))?;
    for _ in 0..4 {
        assert_eq!(passing.limit(1)?.collect_as::<i64>()?, [2]);
    }
    Ok(())
}

#[test]
fn a_worker_that_dies_while_a_later_call_reads_ahead_is_named_as_the_cause() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.rust.batch.rows", 4)?;
    let dying = udf_fn!(|x: i64| if x < 4 { x % 2 == 0 } else { std::process::exit(3) });
    let even = spark.range_with_partitions(0, 8, 1, 1)?.filter(dying.call("id"))?;
    assert_fails(even.select(into_100::call(col("id") + 1))?.collect(), &["the worker died"]);
    Ok(())
}
