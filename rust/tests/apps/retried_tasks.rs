//! Fails the first attempt of one of two tasks, after it has added to an accumulator.

use std::sync::atomic::{AtomicBool, Ordering};

use firesteel::prelude::*;
use firesteel::udf::shared::{Accumulator, TaskContext};

/// Set in a worker that is about to fail.
static IS_MARKED: AtomicBool = AtomicBool::new(false);

#[udf]
fn flaky(
    #[state] how: &str,
    #[state] counted: &Accumulator<i64>,
    x: i64,
) -> anyhow::Result<(i32, bool)> {
    counted.add(1);
    let attempt = TaskContext::get().map_or(-1, |task| task.attempt_number());
    if x == 3 && attempt == 0 && how != "never" {
        IS_MARKED.store(true, Ordering::SeqCst);
        match how {
            "error" => anyhow::bail!("the first attempt fails"),
            "panic" => panic!("the first attempt fails"),
            _ => std::process::abort(),
        }
    }
    Ok((attempt, IS_MARKED.load(Ordering::SeqCst)))
}

fn main() -> anyhow::Result<()> {
    let spark = SparkSession::builder().master("local[2,2]").get_or_create()?;
    let run = |how: &str| {
        let counted = spark.spark_context().accumulator::<i64>()?;
        let call = flaky::with(how.to_owned(), counted.clone()).call("id").alias("r");
        let rows = spark.range_with_partitions(0, 4, 1, 2)?.select(("id", call))?;
        anyhow::Ok((rows, counted))
    };
    for how in ["error", "panic", "abort"] {
        let (rows, counted) = run(how)?;
        let rows: Vec<(i32, bool)> = rows.select("r.*")?.collect_as()?;
        let attempts: Vec<_> = rows.iter().map(|row| row.0).collect();
        let (counted, marked) = (counted.value()?, rows.iter().filter(|row| row.1).count());
        println!("{how}: attempts {attempts:?}, counted {counted}, marked workers {marked}");
    }

    // Here the worker stays healthy and reports what it added, and Spark must drop that.
    let (rows, counted) = run("never")?;
    rows.select_expr("if(r._1 = 0 AND id = 3, raise_error('once'), id)")?.collect()?;
    println!("outside the worker: counted {}", counted.value()?);
    Ok(())
}
