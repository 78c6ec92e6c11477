//! The two queries, and a report of what they have written.

use anyhow::Result;
use firesteel::functions::{count, sum, window};
use firesteel::prelude::*;
use firesteel::streaming::{QueryProgressEvent, StreamingQuery, StreamingQueryListener};

use crate::common::Output;
use crate::events::Item;

const MIN_MARGIN: f64 = 0.10;

pub(crate) fn start(events: &DataFrame, output: &Output) -> Result<[StreamingQuery; 2]> {
    events.spark_session().streams().add_listener(Log)?;
    let named = |name: &str, stream: &DataFrame| {
        let checkpoint = output.path("checkpoints").join(name);
        stream.write_stream().query_name(name).checkpoint_location(checkpoint)
    };

    let results = Output(output.0.clone());
    let alerts = named("alerts", events).foreach_batch(move |batch, id| {
        // Without this, each action would read the batch from Kafka again.
        let batch = batch.cache()?;
        let outcome = alert(&batch, id, &results);
        batch.unpersist()?;
        outcome
    });

    let items = events.filter(col("item").is_not_null())?.select("item.*")?;
    let sales = items
        .with_watermark("at", "30 seconds")?
        .group_by((window("at", "5 minutes"), "product"))
        .agg((sum(col("price").cast("DECIMAL(18, 4)")).alias("sold"), count("*").alias("items")))?
        .select(("window.start", "window.end", "product", "sold", "items"))?;
    Ok([alerts.start()?, named("sales", &sales).start_with_path(output.path("sales"))?])
}

fn alert(batch: &DataFrame, id: i64, output: &Output) -> Result<()> {
    let low = batch.filter(col("item.margin").lt(MIN_MARGIN))?.select("item.*")?;
    for Item { order, item, product, margin, .. } in low.collect_as()? {
        let margin = margin.unwrap_or_default();
        println!("ALERT: order {order}, item {item}: product {product} has a margin of {margin}");
    }
    let malformed = batch.filter(col("fault").is_not_null())?.drop("item")?;
    for (name, rows) in [("alerts", low), ("malformed", malformed)] {
        // A batch that is replayed after a crash replaces its own folder.
        if !rows.is_empty()? {
            let folder = output.path(name).join(format!("batch={id}"));
            rows.write().mode(SaveMode::Overwrite).parquet(folder)?;
        }
    }
    Ok(())
}

struct Log;

impl StreamingQueryListener for Log {
    fn on_query_progress(&self, event: QueryProgressEvent) -> Result<()> {
        let progress = event.progress;
        if let [state] = &progress.state_operators[..] {
            let (read, open) = (progress.num_input_rows, state.num_rows_total);
            let (batch, late) = (progress.batch_id, state.num_rows_dropped_by_watermark);
            println!("Batch {batch}: {read} messages, {open} sums still open, {late} too late");
        }
        Ok(())
    }
}

/// Reports the results of all runs that wrote to this folder.
pub(crate) fn report(spark: &SparkSession, output: &Output) -> Result<()> {
    let read = |name, schema| {
        std::fs::create_dir_all(output.path(name))?;
        spark.read().schema(schema).parquet(output.path(name))
    };
    let alerts = read("alerts", "product BIGINT")?.count()?;
    let malformed = read("malformed", "fault STRING")?.count()?;
    let sales = read("sales", "start TIMESTAMP, product BIGINT, sold DECIMAL(28, 4)")?;
    let totals = sales.agg((count("*"), expr("string(coalesce(sum(sold), 0))")))?;
    let (sums, sold): (i64, String) = totals.collect_as()?.remove(0);

    println!("\nThe latest windows that have closed:");
    sales.sort((col("start").desc(), "product"))?.limit(10)?.show()?;
    println!(
        "{alerts} alerts, {malformed} malformed messages set aside, {sold} sold in {sums} sums"
    );
    let summary = serde_json::json!({
        "alerts": alerts, "malformed": malformed, "sums": sums, "sold": sold,
    });
    output.write_summary(&summary)
}
