use firesteel::prelude::*;

#[udf]
fn unsigned_parameter(x: u32) -> i64 {
    x.into()
}

#[udf]
fn unsigned_result(text: &str) -> usize {
    text.len()
}

#[udf(table)]
fn table_of_one(x: i64) -> i64 {
    x
}

#[udf]
fn unsigned_count(rows: Rows<i64>) -> usize {
    rows.count()
}

#[udf]
fn unsigned_rows(_rows: Rows<u32>) {}

fn main() {}
