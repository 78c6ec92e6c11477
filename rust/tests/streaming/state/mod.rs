//! Rust code with state.

mod changes;
mod functions;
mod key_types;
mod keys;
mod processors;
mod stored;
mod timers;
mod walks;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use firesteel::chrono::{DateTime, TimeDelta, Utc};
use firesteel::udf::partitions::KeyValueGroupedDataset;
use serde::{Deserialize, Serialize};

use super::*;

fn rocks() -> SparkSession {
    let spark = spark();
    let store = "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider";
    spark.conf().set("spark.sql.streaming.stateStore.providerClass", store).unwrap();
    spark
}

#[derive(SparkType)]
struct Reading {
    n: i64,
}

type Readings = KeyValueGroupedDataset<String, Reading>;

/// Rows such as `a,1`.
fn readings(inbox: &Inbox, spark: &SparkSession) -> Result<Readings> {
    inbox.stream(spark, "k STRING, n BIGINT")?.as_dataset()?.group_by_columns("k")
}

/// The same, where `n` is also the event time in seconds, in a column that `Reading` leaves out.
fn timed_readings(inbox: &Inbox, spark: &SparkSession) -> Result<Readings> {
    let stream = inbox.stream(spark, "k STRING, n BIGINT")?;
    let timed = stream.with_column("time", expr("timestamp_seconds(n)"))?;
    timed.with_watermark("time", "0 seconds")?.as_dataset()?.group_by_columns("k")
}

/// The key `a` with the numbers under `count`, in no stream.
fn fixed_readings(spark: &SparkSession, count: i64) -> Result<Readings> {
    spark.range(count)?.select_expr(["'a' AS k", "id AS n"])?.as_dataset()?.group_by_columns("k")
}

fn second(n: i64) -> DateTime<Utc> {
    DateTime::UNIX_EPOCH + TimeDelta::seconds(n)
}

/// Runs one batch from the inbox's checkpoint, and gives its rows in order.
fn resume<T: SparkType + Ord + Send + 'static>(inbox: &Inbox, rows: &Dataset<T>) -> Result<Vec<T>> {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let kept = seen.clone();
    let writer = rows.write_stream().output_mode(OutputMode::Update).trigger(Trigger::Once);
    let writer =
        writer.checkpoint_location(inbox.path("checkpoint")).foreach_batch(move |batch, _| {
            kept.lock().unwrap().extend(batch.collect_as::<T>()?);
            Ok(())
        });
    writer.start()?.await_termination()?;
    let mut seen = std::mem::take(&mut *seen.lock().unwrap());
    seen.sort();
    Ok(seen)
}

/// Values that a careless encoding changes.
#[derive(Debug, Serialize, Deserialize)]
struct Awkward {
    floats: Vec<f64>,
    options: Vec<Option<Option<()>>>,
}

impl Awkward {
    const TEXT: &str =
        "Awkward { floats: [NaN, inf, -inf, -0.0], options: [None, Some(None), Some(Some(()))] }";

    fn new() -> Self {
        let floats = vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0];
        Self { floats, options: vec![None, Some(None), Some(Some(()))] }
    }
}
