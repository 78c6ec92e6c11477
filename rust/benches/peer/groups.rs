//! An aggregate in several positions, and a function of each group.

use firesteel::Result;
use firesteel::functions::{array_max, collect_list, count, sum};
use firesteel::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct WeightedMean;

#[udf]
impl Aggregator for WeightedMean {
    type Input = (f64, f64);
    type State = (f64, f64);
    type Output = f64;

    fn zero(&self) -> (f64, f64) {
        (0.0, 0.0)
    }

    fn update(&self, state: &mut (f64, f64), (x, weight): (f64, f64)) {
        self.merge(state, (x * weight, weight));
    }

    fn merge(&self, state: &mut (f64, f64), other: (f64, f64)) {
        *state = (state.0 + other.0, state.1 + other.1);
    }

    fn finish(&self, (sum, weight): (f64, f64)) -> f64 {
        sum / weight
    }
}

#[derive(SparkType)]
struct Mark {
    x: f64,
}

#[derive(SparkType)]
struct Lead {
    key: i64,
    value: f64,
}

/// How far each of a group's three highest marks is above its median.
#[udf]
fn leads(key: i64, marks: Rows<Mark>) -> Vec<Lead> {
    let mut sorted: Vec<f64> = marks.map(|mark| mark.x).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let median = sorted[sorted.len() / 2];
    sorted.iter().rev().take(3).map(|x| Lead { key, value: x - median }).collect()
}

/// The last sum shows whether each value stayed with its key.
fn summary(values: &DataFrame) -> Result<DataFrame> {
    values.select((count("value"), sum("value"), sum(col("key") * col("value"))))
}

pub(crate) fn aggregate(marks: &DataFrame) -> Result<DataFrame> {
    summary(&marks.group_by("key").agg(WeightedMean.call(("x", "weight")).alias("value"))?)
}

/// The mean of the frame that starts at `first_row`, relative to each row, and ends with that row.
pub(crate) fn aggregate_window(marks: &DataFrame, first_row: i64) -> Result<DataFrame> {
    let window = Window::partition_by("key").order_by(("x", "weight")).rows_between(first_row, 0);
    let mean = WeightedMean.call(("x", "weight")).over(&window);
    summary(&marks.select(("key", mean.alias("value")))?)
}

pub(crate) fn aggregate_mixed(marks: &DataFrame) -> Result<DataFrame> {
    let value = array_max(collect_list("x")) - WeightedMean.call(("x", "weight"));
    summary(&marks.group_by("key").agg(value.alias("value"))?)
}

pub(crate) fn grouped_map(marks: &DataFrame) -> Result<DataFrame> {
    let groups = marks.as_dataset::<Mark>()?.group_by_columns("key")?;
    summary(&groups.flat_map_groups(leads::udf())?.to_df())
}
