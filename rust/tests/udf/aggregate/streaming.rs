//! A streaming aggregation keeps its states in its checkpoint.

use std::path::Path;

use firesteel::Result;
use firesteel::jvm::JvmObject;
use firesteel::prelude::*;

use super::{Labels, Total, sorted};
use crate::support::spark;

/// Starts the query from its checkpoint, lets it read all of `input`, and stops it.
fn run(spark: &SparkSession, folder: &Path, aggregate: Column) -> Result<DataFrame> {
    let key = expr("id % 2").alias("k");
    run_query(spark, folder, |ids| ids.group_by(key).agg(aggregate))?.sort("k")
}

fn run_query(
    spark: &SparkSession,
    folder: &Path,
    query: impl FnOnce(DataFrame) -> Result<DataFrame>,
) -> Result<DataFrame> {
    let path = |name| folder.join(name).to_str().unwrap().to_owned();
    let reader: JvmObject = spark.jvm().object(spark)?.call("readStream", ())?;
    reader.call::<()>("schema", ("id BIGINT",))?;
    let stream: JvmObject = reader.call("parquet", (path("input"),))?;
    stream.call::<()>("createOrReplaceTempView", ("stream",))?;

    let groups = query(spark.table("stream")?)?;
    let writer: JvmObject = spark.jvm().object(&groups)?.call("writeStream", ())?;
    for (method, value) in [("format", "memory"), ("outputMode", "complete"), ("queryName", "sink")]
    {
        writer.call::<()>(method, (value,))?;
    }
    writer.call::<()>("option", ("checkpointLocation", path("checkpoint")))?;
    let query: JvmObject = writer.call("start", ())?;
    let outcome = query.call::<()>("processAllAvailable", ());
    query.call::<()>("stop", ())?;
    outcome.and_then(|()| spark.table("sink"))
}

#[test]
fn states_outlive_a_restart_and_one_of_another_type_is_refused() -> Result<()> {
    let (spark, folder) = (spark(), tempfile::TempDir::with_prefix("stream")?);
    let (folder, total) = (folder.path(), Total { times: 1 }.call("id"));
    let add = |start, end| {
        let numbers = spark.range_with_partitions(start, end, 1, 1)?;
        numbers.write().mode(SaveMode::Append).parquet(folder.join("input"))
    };
    add(0, 4)?;
    assert_eq!(run(&spark, folder, total.clone())?.collect_as::<(i64, i64)>()?, [(0, 2), (1, 4)]);
    add(4, 7)?;
    assert_eq!(run(&spark, folder, total)?.collect_as::<(i64, i64)>()?, [(0, 12), (1, 9)]);

    add(7, 9)?;
    let error = run(&spark, folder, Labels.call(("id", "id"))).unwrap_err();
    let parts = ["`Labels`", "stored state does not fit", "new checkpoint"];
    assert!(parts.iter().all(|part| error.message().contains(part)), "{error}");
    Ok(())
}

#[test]
fn a_stream_with_many_groups_agrees_with_built_in_aggregates_over_all_its_rows() -> Result<()> {
    let spark = spark();
    spark.conf().set("spark.rust.batch.rows", "50")?;
    let sessions = "session_window(timestamp_seconds(id), '10 minutes')";
    for keys in [vec!["id % 701"], vec![], vec!["id % 7", sessions]] {
        let folder = tempfile::TempDir::with_prefix("stream")?;
        let query = |ids: DataFrame, total: Column| {
            let keys = keys.iter().map(|key| expr(*key));
            let others = [expr("sort_array(collect_list(id))"), expr("count(*)")];
            ids.group_by(Vec::from_iter(keys)).agg([&[total], &others[..]].concat())
        };
        for (start, end) in [(0, 500), (500, 2000)] {
            let numbers = spark.range_with_partitions(start, end, 1, 2)?;
            numbers.write().mode(SaveMode::Append).parquet(folder.path().join("input"))?;
            let total = Total { times: 1 }.call("id");
            let ours = run_query(&spark, folder.path(), |ids| query(ids, total))?;
            assert_eq!(sorted(&ours)?, sorted(&query(spark.range(end)?, expr("sum(id)"))?)?);
        }
    }
    Ok(())
}
