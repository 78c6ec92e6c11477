//! Loads one month of a UK public body's spending over £25,000 into a data lake.
//!
//! | Folder | Holds |
//! |---|---|
//! | `structured/2011-10` | the month's six columns, typed, as Parquet |
//! | `curated/year=2011/month=10` | the months that passed validation, as Parquet |
//! | `published/` | the Delta tables `suppliers`, `expense_types` and `spend` |
//! | `rejected/2011-10` | the month's rows that can't be read, with the reasons, as CSV |
//! | `failed/TIME` | a copy of a file that was refused, and `reason.txt` |
//!
//! A file is the return for the month in which most of its rows are dated. A payment with another
//! month's date stays with the return that reported it, so that it can't replace that other month.
//! A file that would remove most of its month's payments is refused, unless `--replace` is given.

#[path = "../common/mod.rs"]
mod common;
mod lake;
mod sample;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use firesteel::prelude::*;
use serde_json::json;

use common::Output;
use lake::{Lake, LoadOptions};

/// Loads one month of a UK public body's spending over £25,000 into a data lake.
#[derive(Parser)]
struct Args {
    /// A month's CSV file. Each body publishes its own: search https://www.data.gov.uk for "spend
    /// over £25,000" [default: a generated sample]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// The lake's local folder
    #[arg(long, value_name = "LAKE", default_value = "output/spend_lake")]
    output: PathBuf,

    /// Read 03/04/2020 as 3 April, where the file's other dates don't settle it
    #[arg(long)]
    day_first: bool,

    /// Load the file even if its month would lose most of the payments that it has
    #[arg(long)]
    replace: bool,
}

fn main() -> ExitCode {
    common::exit(run(Args::parse()))
}

fn run(args: Args) -> Result<()> {
    let output = Output(args.output);
    let input = args.input.map_or_else(|| output.write_sample("sample.csv", sample::csv()), Ok)?;
    let spark = SparkSession::builder()
        .app_name("spend_lake")
        .enable_delta_support()
        // A month has thousands of rows at most.
        .config("spark.sql.shuffle.partitions", 1)
        .get_or_create()?;

    let options = LoadOptions { day_first: args.day_first, replace: args.replace };
    let load = Lake { spark, root: output.0.clone() }.load(&input, options)?;
    let (month, rows, total) = (&load.month, load.rows, load.total);
    println!("{month}: {rows} payments to {} suppliers, £{total} in all.", load.suppliers);
    if load.strays > 0 {
        println!("Dated in another month, and kept with this one: {}.", load.strays);
    }
    if load.rejected > 0 {
        let folder = output.path("rejected").join(month);
        println!("Rows that can't be read: {}. They are in {}", load.rejected, folder.display());
    }
    let change = if load.changed { "now has" } else { "is unchanged, with" };
    println!("The fact table {change} {} rows.", load.published);

    output.write_summary(&json!({
        "month": month,
        "rows": rows,
        "total": total.to_string(),
        "suppliers": load.suppliers,
        "rejected": load.rejected,
        "published": load.published,
    }))?;
    output.print_location();
    Ok(())
}
