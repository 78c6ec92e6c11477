#![allow(dead_code, unused_must_use)]
use firesteel::prelude::*;

#[udf]
fn area(w: f64, h: f64) -> f64 {
    w * h
}

fn wrong_number_of_arguments() {
    area::call("w");
}

fn bare_closures(numbers: Dataset<i64>) {
    numbers.spark_session().udf().register("twice", |x: i64| x * 2);
    numbers.map(|x: i64| x * 2);
    numbers.filter(|x: i64| x > 2);
}

fn function_without_udf(numbers: Dataset<f64>) {
    numbers.spark_session().udf().register("area", area);
}

fn row_of_another_type(numbers: Dataset<i64>) {
    numbers.map(udf_fn!(|text: &str| text.is_empty()));
}

fn one_result_where_many_are_needed(numbers: Dataset<i64>) {
    numbers.map_partitions(udf_fn!(|rows: Rows<i64>| rows.sum::<i64>()));
}

fn function_of_a_row_for_a_partition(numbers: Dataset<i64>) {
    numbers.foreach_partition(udf_fn!(|x: i64| println!("{x}")));
}

fn group_without_its_key(numbers: Dataset<i64>) {
    let groups = numbers.group_by_columns::<i64>("id").unwrap();
    groups.map_groups(udf_fn!(|rows: Rows<i64>| rows.sum::<i64>()));
}

fn cogroup_of_one_side(frame: DataFrame) {
    let pairs = frame.group_by("id").cogroup(&frame.group_by("id"));
    pairs.apply_in_arrow(udf_fn!(|all: Batches| all), "id BIGINT");
}

fn main() {}
