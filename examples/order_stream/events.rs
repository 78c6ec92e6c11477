//! Reads Debezium's messages.

use anyhow::{Context, Result, bail, ensure};
use firesteel::chrono::{DateTime, TimeDelta, Utc};
use firesteel::prelude::*;
use serde::Deserialize;

/// A row of the table, as an event leaves it.
#[derive(SparkType)]
pub(crate) struct Item {
    pub(crate) at: DateTime<Utc>,
    pub(crate) order: i64,
    pub(crate) item: i64,
    pub(crate) product: i64,
    pub(crate) price: Option<f64>,
    pub(crate) margin: Option<f64>,
}

/// Both fields are null for a delete.
#[derive(SparkType)]
struct Event {
    item: Option<Item>,
    fault: Option<String>,
}

/// Kafka's columns, with `item` and `fault` beside them.
pub(crate) fn read(spark: &SparkSession, brokers: &str, topic: &str) -> Result<DataFrame> {
    let kafka = spark.read_stream().format("kafka").option("kafka.bootstrap.servers", brokers);
    let kafka = kafka.option("subscribe", topic).option("startingOffsets", "earliest");
    let messages = kafka.option("maxOffsetsPerTrigger", 100_000).load_source()?;
    let parsed = messages.with_column("event", parse::call("value", "timestamp"))?;
    Ok(parsed.select(("partition", "offset", "value", "event.*"))?)
}

/// The message that follows a delete has no value, so it gives null without a call.
#[udf]
fn parse(value: &[u8], sent: DateTime<Utc>) -> Event {
    match item(value, sent) {
        Ok(item) => Event { item, fault: None },
        Err(fault) => Event { item: None, fault: Some(fault.to_string()) },
    }
}

fn item(value: &[u8], sent: DateTime<Utc>) -> Result<Option<Item>> {
    let Message { payload: Payload { op, after, source } } = serde_json::from_slice(value)?;
    let row = match op.as_str() {
        "c" | "r" | "u" => after.context("it has no `after`")?,
        "d" | "t" => return Ok(None),
        _ => bail!("its `op` is the unknown `{op}`"),
    };
    // One time far ahead would move the watermark there, and make every later event too late.
    let at = DateTime::from_timestamp_millis(source.ts_ms)
        .filter(|at| *at - sent < TimeDelta::days(1))
        .context("its `ts_ms` is more than a day after it was sent")?;
    let (price, margin) = (number(row.price)?, number(row.margin)?);
    Ok(Some(Item { at, order: row.order, item: row.item, product: row.product, price, margin }))
}

/// Debezium sends a decimal as a number or as text, as its `decimal.handling.mode` says.
fn number(value: Option<serde_json::Value>) -> Result<Option<f64>> {
    let Some(value) = value else { return Ok(None) };
    let number = value.as_f64().or_else(|| value.as_str()?.parse().ok());
    ensure!(number.is_some_and(|number| number.abs() < 1e12), "{value} is no price or margin");
    Ok(number)
}

#[derive(Deserialize)]
struct Message {
    payload: Payload,
}

#[derive(Deserialize)]
struct Payload {
    op: String,
    after: Option<TableRow>,
    source: Source,
}

#[derive(Deserialize)]
struct Source {
    ts_ms: i64,
}

#[derive(Deserialize)]
struct TableRow {
    #[serde(rename = "Order_ID")]
    order: i64,
    #[serde(rename = "Order_Item_ID")]
    item: i64,
    #[serde(rename = "Product_ID")]
    product: i64,
    #[serde(rename = "Price_Sold")]
    price: Option<serde_json::Value>,
    #[serde(rename = "Margin")]
    margin: Option<serde_json::Value>,
}
