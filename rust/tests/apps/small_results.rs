//! Fetches results that are too large for the driver to take at once.

use firesteel::prelude::*;

fn main() -> anyhow::Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("heap") => beyond_the_heap(),
        Some("executor") => iterate(&SparkSession::builder().get_or_create()?, 2_000_000).map(drop),
        _ => beyond_the_limit(),
    }
}

/// 8 MB of rows, through a driver that takes 1 MB at once.
fn beyond_the_limit() -> anyhow::Result<()> {
    let builder = SparkSession::builder().config("spark.driver.maxResultSize", "1m");
    let ids = builder.get_or_create()?.range_with_partitions(0, 1_000_000, 1, 20)?;
    println!("collected {:?}", ids.collect_as::<i64>().map(|ids| ids.len()));
    println!("streamed {}", ids.to_local_iterator_as::<i64>()?.sum::<Result<i64, _>>()?);
    Ok(())
}

/// One partition of 320 MB, through a driver with the default heap.
fn beyond_the_heap() -> anyhow::Result<()> {
    let spark = SparkSession::builder().get_or_create()?;
    let pairs = iterate(&spark, 20_000_000)?;
    println!("collected {:?}", pairs.to_arrow().map(|batches| batches.len()));
    println!("counted {}", spark.range(3)?.count()?);
    Ok(())
}

fn iterate(spark: &SparkSession, rows: i64) -> anyhow::Result<DataFrame> {
    let pairs = spark.range_with_partitions(0, rows, 1, 1)?.select_expr(["id", "id * 2"])?;
    let sums = pairs.to_local_iterator_as::<(i64, i64)>()?.map(|row| row.map(|(a, b)| a + b));
    println!("iterated {}", sums.sum::<Result<i64, _>>()?);
    Ok(pairs)
}
