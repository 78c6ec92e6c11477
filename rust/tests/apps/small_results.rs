//! Fetches 8 MB of rows through a driver that takes 1 MB at once.

use firesteel::prelude::*;

fn main() -> anyhow::Result<()> {
    let builder = SparkSession::builder().config("spark.driver.maxResultSize", "1m");
    let ids = builder.get_or_create()?.range_with_partitions(0, 1_000_000, 1, 20)?;
    println!("collected {:?}", ids.collect_as::<i64>().map(|ids| ids.len()));
    println!("streamed {}", ids.to_local_iterator_as::<i64>()?.sum::<Result<i64, _>>()?);
    Ok(())
}
