//! Scalar functions.

use firesteel::Result;
use firesteel::functions::{array_max, count, length, sum, transform};
use firesteel::prelude::*;

#[udf]
fn scaled(x: i64) -> i64 {
    x * 3 + 1
}

#[udf]
fn slug(name: &str) -> String {
    name.trim().to_lowercase().replace(' ', "-")
}

#[udf]
fn net(price: f64, discount: Option<f64>) -> f64 {
    price * (1.0 - discount.unwrap_or(0.0))
}

#[udf]
fn is_near(x: i64, price: i64) -> bool {
    (x - price).abs() < 250_000_000
}

#[derive(SparkType)]
struct Item {
    quantity: i32,
    price: f64,
}

#[derive(Default, SparkType)]
struct Bill {
    units: i64,
    total: f64,
    dearest: f64,
}

#[udf]
fn bill(items: Vec<Item>) -> Bill {
    items.iter().fold(Bill::default(), |bill, item| Bill {
        units: bill.units + i64::from(item.quantity),
        total: bill.total + f64::from(item.quantity) * item.price,
        dearest: bill.dearest.max(item.price),
    })
}

pub(crate) fn numeric(numbers: &DataFrame) -> Result<DataFrame> {
    numbers.select(sum(scaled::call("x")))
}

pub(crate) fn string(names: &DataFrame) -> Result<DataFrame> {
    names.select(sum(length(slug::call("name"))))
}

pub(crate) fn wide(sales: &DataFrame) -> Result<DataFrame> {
    let sales = sales.with_column("net", net::call("price", "discount"))?;
    let total = |name: String| if name.starts_with("text") { sum(length(name)) } else { sum(name) };
    sales.select(sales.columns()?.into_iter().map(total).collect::<Vec<_>>())
}

pub(crate) fn rows(visits: &DataFrame, shops: &DataFrame) -> Result<DataFrame> {
    let joined = visits.join(&shops.hint("shuffle_hash")?, "shop")?;
    joined.select((sum(scaled::call("x")), sum(length(slug::call("name")))))
}

pub(crate) fn lambda(readings: &DataFrame) -> Result<DataFrame> {
    readings.select(sum(array_max(transform("xs", scaled::call))))
}

pub(crate) fn outer_join(visits: &DataFrame, offers: &DataFrame) -> Result<DataFrame> {
    let condition = visits.col("shop").eq(offers.col("shop")) & is_near::call("x", "price");
    visits.left_join(offers, condition)?.select((count("x"), sum("price")))
}

pub(crate) fn nested(baskets: &DataFrame) -> Result<DataFrame> {
    let bills = baskets.select(bill::call("items").alias("bill"))?;
    bills.select((sum("bill.units"), sum("bill.total"), sum("bill.dearest")))
}
