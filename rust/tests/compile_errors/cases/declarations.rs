#![allow(unused_imports)]
use firesteel::prelude::*;

#[udf]
fn generic<T>(x: T) -> T {
    x
}

#[udf]
fn opaque_parameter(rows: impl Iterator<Item = i64>) -> i64 {
    rows.sum()
}

#[udf(vector)]
fn owned_array(x: firesteel::arrow::array::Int64Array) -> firesteel::arrow::array::Int64Array {
    x
}

#[udf(concurrency = 4)]
fn not_async(x: i64) -> i64 {
    x
}

#[udf]
fn not_marked_as_table(end: i64) -> impl Iterator<Item = i64> {
    0..end
}

#[udf(table)]
async fn async_table(end: i64) -> Vec<i64> {
    vec![end]
}

#[udf(table)]
fn no_iterator(end: i64) -> impl IntoIterator<Item = i64> {
    0..end
}

#[udf]
fn borrowed_key(key: &str, rows: Rows<i64>) -> i64 {
    rows.sum()
}

#[udf]
fn two_keys(a: i64, b: i64, rows: Rows<i64>) -> i64 {
    rows.sum()
}

#[udf]
fn key_last(batches: Batches, key: i64) -> i64 {
    key
}

#[udf]
async fn async_rows(rows: Rows<i64>) -> i64 {
    rows.sum()
}

struct Source<T>(T);

#[udf]
impl<T> firesteel::udf::sources::DataSource for Source<T> {}

fn main() {
    let _untyped_parameter = udf_fn!(|x| x + 1);
    let _untyped_capture = udf_fn!([limit] |x: i64| x > limit);
}
