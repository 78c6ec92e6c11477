//! A tour of Rust on the executors.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;
use firesteel::arrow::array::{Float64Array, RecordBatch};
use firesteel::functions::count;
use firesteel::prelude::*;
use firesteel::udf::shared::{Accumulator, Broadcast};
use firesteel::udf::sources::{DataSink, DataSource, Options, ReadJob, WriteJob, to_batches};
use serde::{Deserialize, Serialize};

#[derive(SparkType)]
struct Order {
    shop: String,
    items: String,
    price: f64,
}

/// A data source: makes up orders, in two partitions.
#[derive(Serialize, Deserialize)]
struct Orders;

#[udf]
impl DataSource for Orders {
    type Partition = Range<usize>;

    fn schema(&self, _: &Options) -> Result<StructType> {
        Ok(Order::schema())
    }

    fn partitions(&self, job: &ReadJob) -> Result<Vec<Range<usize>>> {
        let rows: usize = job.options().required("rows")?;
        Ok(vec![0..rows / 2, rows / 2..rows])
    }

    fn read(
        &self,
        _: &ReadJob,
        numbers: Range<usize>,
    ) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        Ok(to_batches(numbers.map(|n| Order {
            shop: ["Corner Cafe", "Tea House"][n % 2].to_owned(),
            items: ["tea", "tea, cake", "soup"][n % 3].to_owned(),
            price: (n + 1) as f64,
        })))
    }
}

/// A data sink: each task returns its lines, and the commit joins them in one file.
#[derive(Serialize, Deserialize)]
struct Lines;

#[udf]
impl DataSink for Lines {
    type Written = String;

    fn write(&self, _: &WriteJob, batches: Batches) -> Result<String> {
        Ok(batches.rows::<String>()?.map(|line| line + "\n").collect())
    }

    fn commit(&self, job: &WriteJob, parts: Vec<String>) -> Result<()> {
        Ok(std::fs::write(job.options().required::<PathBuf>("path")?, parts.concat())?)
    }
}

/// A scalar function.
#[udf]
fn slug(name: &str) -> String {
    name.to_lowercase().replace(' ', "-")
}

/// A vector function, with a value from the driver.
#[udf(vector)]
fn with_tax(#[state] rate: &f64, prices: &Float64Array) -> Float64Array {
    prices.unary(|price| price * (1.0 + rate))
}

/// An async function. A real one would ask a service.
#[udf(concurrency = 8)]
async fn opening_hour(shop: String) -> i32 {
    tokio::task::yield_now().await;
    if shop.ends_with("Cafe") { 7 } else { 10 }
}

/// A table function.
#[udf(table)]
fn each_item(items: &str) -> impl Iterator<Item = &str> {
    items.split(", ")
}

/// An aggregate: the distance from the minimum to the maximum.
#[derive(Serialize, Deserialize)]
struct Spread;

#[udf]
impl Aggregator for Spread {
    type Input = f64;
    type State = (f64, f64);
    type Output = f64;

    fn zero(&self) -> (f64, f64) {
        (f64::INFINITY, f64::NEG_INFINITY)
    }

    fn update(&self, state: &mut (f64, f64), x: f64) {
        self.merge(state, (x, x));
    }

    fn merge(&self, state: &mut (f64, f64), other: (f64, f64)) {
        *state = (state.0.min(other.0), state.1.max(other.1));
    }

    fn finish(&self, (least, greatest): (f64, f64)) -> f64 {
        greatest - least
    }
}

/// A function of each group.
#[udf]
fn median_price(shop: String, orders: Rows<Order>) -> (String, f64) {
    let mut prices: Vec<f64> = orders.map(|order| order.price).collect();
    prices.sort_by(f64::total_cmp);
    (shop, prices[prices.len() / 2])
}

/// A function with side effects, with values that the driver and all tasks share.
#[udf]
fn audit(#[state] menu: &Broadcast<Vec<String>>, #[state] strays: &Accumulator<i64>, item: String) {
    strays.add((!menu.value().contains(&item)).into());
}

fn main() -> Result<()> {
    let spark = SparkSession::builder().app_name("udfs").get_or_create()?;
    spark.data_source().register("orders", Orders)?;
    let frame = spark.read().format("orders").option("rows", 6).load_source()?;

    println!("Scalar, vector and async functions:");
    let taxed = with_tax::with(0.25).call("price");
    frame.select((slug::call("shop"), taxed, opening_hour::call("shop")))?.limit(2)?.show()?;

    println!("A table function, from SQL:");
    frame.create_temp_view("orders")?;
    spark.udf().register("each_item", each_item::udf())?;
    let items = spark.sql("SELECT value AS item FROM orders, LATERAL each_item(items)")?;
    items.group_by("item").count()?.sort("item")?.show()?;

    println!("An aggregate, beside one of Spark's:");
    frame.group_by("shop").agg((Spread.call("price"), count("price")))?.sort("shop")?.show()?;

    let orders = frame.as_dataset::<Order>()?;
    let prices = orders.map(udf_fn!(|order: Order| order.price))?;
    let sums = prices.map_partitions(udf_fn!(|all: Rows<f64>| vec![all.sum::<f64>()]))?;
    println!("Takings by partition: {:?}", sums.collect()?);

    let first_row = udf_fn!(|batches: Batches| batches.take(1).map(|batch| batch.slice(0, 1)));
    let firsts = frame.map_in_arrow(first_row, Order::schema())?.select("price")?;
    println!("First price of each partition: {:?}", firsts.collect_as::<f64>()?);

    let by_shop = orders.group_by_columns("shop")?;
    println!(
        "Median prices: {:?}",
        by_shop.map_groups(median_price::udf())?.sort("_1")?.collect()?
    );

    let known = spark.create_data_frame(["Tea House", "Pie Stall"])?.as_dataset::<String>()?;
    let idle = udf_fn!(|_shop: String, orders: Rows<Order>, known: Rows<String>| {
        if orders.count() == 0 { known.collect() } else { Vec::new() }
    });
    let idle = by_shop.cogroup(&known.group_by_columns("value")?, idle)?;
    println!("Shops with no orders: {:?}", idle.collect()?);

    let context = spark.spark_context();
    let menu = context.broadcast(vec!["tea".to_owned(), "cake".to_owned()])?;
    let strays = context.accumulator::<i64>()?;
    items.foreach(audit::with(menu, strays.clone()))?;
    println!("Items that are not on the menu: {}", strays.value()?);

    let folder = tempfile::tempdir()?;
    let file = folder.path().join("items.txt");
    spark.data_source().register_sink("lines", Lines)?;
    items.write().format("lines").save(&file)?;
    println!("The sink wrote {} lines.", std::fs::read_to_string(file)?.lines().count());
    Ok(())
}
