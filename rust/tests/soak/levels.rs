//! What the long-lived processes hold, which must not grow.

use anyhow::Result;
use firesteel::jvm::JvmObject;
use firesteel::sql::SparkSession;

use crate::faults::Soak;
use crate::processes::{children, holdings, resident_megabytes};

pub(crate) const HEADINGS: [&str; 10] = [
    "faults",
    "handles",
    "app MB",
    "threads/files",
    "driver heap MB",
    "threads/files",
    "executor MB",
    "threads/files",
    "workers",
    "largest MB",
];

pub(crate) fn driver_pid(spark: &SparkSession) -> Result<u32> {
    let driver: JvmObject = spark.jvm().call_static("java.lang.ProcessHandle", "current", ())?;
    Ok(driver.call::<i64>("pid", ())? as u32)
}

/// What is left after a garbage collection.
pub(crate) fn driver_heap_megabytes(spark: &SparkSession) -> Result<u64> {
    spark.jvm().call_static::<()>("java.lang.System", "gc", ())?;
    let runtime: JvmObject = spark.jvm().call_static("java.lang.Runtime", "getRuntime", ())?;
    let heap = runtime.call::<i64>("totalMemory", ())? - runtime.call::<i64>("freeMemory", ())?;
    Ok(heap as u64 >> 20)
}

pub(crate) fn measure(soak: &Soak<'_>) -> Result<[String; 10]> {
    let handles = soak.spark.jvm().live_handles()?;
    let (heap, driver) = (driver_heap_megabytes(&soak.spark)?, driver_pid(&soak.spark)?);

    let (app, executor) = (std::process::id(), soak.elder.unwrap_or(driver));
    let workers: Vec<_> = children(executor).into_iter().map(resident_megabytes).collect();
    Ok([
        soak.tally.faults.to_string(),
        handles.to_string(),
        resident_megabytes(app).to_string(),
        holdings(app),
        heap.to_string(),
        holdings(driver),
        resident_megabytes(executor).to_string(),
        holdings(executor),
        workers.len().to_string(),
        workers.iter().max().unwrap_or(&0).to_string(),
    ])
}

pub(crate) fn print(rows: &[[String; 10]]) {
    println!("\n{}", HEADINGS.join("  "));
    for row in rows {
        let cells = row.iter().zip(HEADINGS).map(|(cell, over)| format!("{cell:>0$}", over.len()));
        println!("{}", cells.collect::<Vec<_>>().join("  "));
    }
}
