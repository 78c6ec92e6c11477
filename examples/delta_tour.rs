//! A tour of Delta Lake: convert, update, delete, merge, schema merge, history, time travel and
//! vacuum, on one small table.

mod common;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::Parser;
use firesteel::delta::DeltaTable;
use firesteel::prelude::*;
use serde_json::json;

use common::Output;

/// A tour of Delta Lake, on a table of made-up stock.
#[derive(Parser)]
struct Args {
    /// The local folder for the results. Its table `stock` is replaced by each run
    #[arg(long, value_name = "DIR", default_value = "output/delta_tour")]
    output: PathBuf,
}

#[udf]
fn tidy(item: &str) -> String {
    item.trim().to_lowercase()
}

fn main() -> ExitCode {
    common::exit(run(&Output(Args::parse().output)))
}

fn run(output: &Output) -> Result<()> {
    let spark = SparkSession::builder()
        .app_name("delta_tour")
        .enable_delta_support()
        .config("spark.sql.shuffle.partitions", 1)
        .get_or_create()?;
    let items = |rows: &[(&str, i32)]| {
        spark.create_data_frame(rows.to_vec())?.to_df(["item", "count"])?.coalesce(1)
    };
    // The table of an earlier run stays until this one is finished.
    let (path, finished) = (output.path("stock.draft"), output.path("stock"));
    let show = |title: &str| {
        println!("{title}");
        spark.read().delta(&path)?.sort("item")?.show()
    };

    spark.file_system().delete_recursive(&path)?;
    items(&[(" Bolt", 20), ("NAIL", 50), ("screw", 0)])?.write().parquet(&path)?;
    let stock = DeltaTable::convert_path_to_delta(&spark, &path)?;
    show("A folder of Parquet becomes a Delta table in place:")?;

    stock.update([("item", tidy::call("item"))])?;
    stock.delete_with_condition("count = 0")?;
    show("A Rust function tidies the names, and what has run out is deleted:")?;

    (stock.alias("old")?)
        .merge(&items(&[("nail", 25), ("rivet", 8)])?.alias("new")?, "old.item = new.item")
        .when_matched_update([("count", "old.count + new.count")])
        .when_not_matched_insert_all()
        .execute()?;
    let shelved = items(&[("washer", 12)])?.with_column("shelf", lit("top"))?;
    shelved.write().mode(SaveMode::Append).option("mergeSchema", true).delta(&path)?;
    show("A delivery is merged in, and an append brings a new column:")?;

    println!("Each change made a version:");
    let history = stock.history()?.sort("version")?;
    history.select(("version", "timestamp", "operation"))?.show()?;
    let operations: Vec<String> = history.select("operation")?.collect_as()?;

    println!("Version 0 can still be read:");
    let first = spark.read().option("versionAsOf", 0).delta(&path)?.sort("item")?;
    first.show()?;
    let first: Vec<(String, i32)> = first.collect_as()?;

    // A real table keeps the default of a week, since running jobs may be reading older files.
    spark.conf().set("spark.databricks.delta.retentionDurationCheck.enabled", false)?;
    let files = || {
        let all = spark.file_system().list(&path)?;
        anyhow::Ok(all.iter().filter(|file| file.name.ends_with(".parquet")).count())
    };
    let before = files()?;
    stock.vacuum_with_retention(Duration::ZERO)?;
    let vacuumed = before - files()?;
    println!("A vacuum deletes {vacuumed} of {before} files: those that only older versions need.");

    let last: Vec<(String, i32, Option<String>)> =
        spark.read().delta(&path)?.sort("item")?.collect_as()?;
    spark.file_system().delete_recursive(&finished)?;
    spark.file_system().rename(&path, &finished)?;
    output.write_summary(
        &json!({"operations": operations, "first": first, "last": last, "vacuumed": vacuumed}),
    )?;
    output.print_location();
    Ok(())
}
