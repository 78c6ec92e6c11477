//! The Rust functions that SQL calls. `scala/Functions.scala` has their twins.

use std::collections::BTreeMap;

use anyhow::Context;
use firesteel::arrow::array::{Array, Int64Array};
use firesteel::prelude::*;
use serde::{Deserialize, Serialize};

use super::sides::Calls;
use super::tables::Point;

pub(super) const NAMES: [&str; 18] = [
    "next",
    "later",
    "twice",
    "same",
    "ratio",
    "plus",
    "subtract",
    "or_zero",
    "is_even",
    "chars",
    "shout",
    "backwards",
    "tally",
    "mirror",
    "upto",
    "shares",
    "total",
    "digest",
];

/// The message of the one error that the functions of either side give.
pub(super) const FAILURE: &str = "no ratio of zero";

pub(super) fn ratio(x: i64) -> anyhow::Result<i64> {
    100_i64.checked_div(x).context(FAILURE)
}

/// Counts a call, and passes on its result.
pub(super) fn counted<T>(calls: &Calls, result: T) -> T {
    calls.add(1);
    result
}

pub(super) fn register(spark: &SparkSession, name: &str, calls: Calls) -> firesteel::Result<()> {
    macro_rules! register {
        ($function:expr) => {
            spark.udf().register(name, $function)
        };
    }
    match name {
        "next" => register!(next::with(calls)),
        "same" => {
            register!(udf_fn!([calls: Calls] |x: i64| counted(&calls, x)).as_nondeterministic())
        }
        "ratio" => register!(
            udf_fn!([calls: Calls] |x: i64| -> anyhow::Result<i64> { counted(&calls, ratio(x)) })
        ),
        "plus" => register!(udf_fn!([calls: Calls] |x: i64, y: i64| counted(&calls, x + y))),
        "subtract" => register!(udf_fn!([calls: Calls] |x: i64, y: i64| counted(&calls, x - y))),
        "or_zero" => {
            register!(udf_fn!([calls: Calls] |x: Option<i64>| counted(&calls, x.unwrap_or(0))))
        }
        "is_even" => register!(udf_fn!([calls: Calls] |x: i64| counted(&calls, x % 2 == 0))),
        "chars" => {
            register!(udf_fn!([calls: Calls] |s: &str| counted(&calls, s.chars().count() as i64)))
        }
        "shout" => register!(udf_fn!([calls: Calls] |s: &str| counted(&calls, s.to_uppercase()))),
        "later" => register!(later::with(calls)),
        "twice" => register!(twice::with(calls)),
        "backwards" => register!(backwards::with(calls)),
        "tally" => register!(tally::with(calls)),
        "mirror" => register!(mirror::with(calls)),
        "upto" => register!(upto::with(calls)),
        "shares" => register!(shares::with(calls)),
        "total" => register!(Digest { base: 1, calls }.udf()),
        "digest" => register!(Digest { base: 31, calls }.udf()),
        _ => panic!("there is no function `{name}`"),
    }
}

#[udf]
fn next(#[state] calls: &Calls, x: i64) -> i64 {
    counted(calls, x + 1)
}

#[udf]
async fn later(#[state] calls: &Calls, x: i64) -> i64 {
    tokio::task::yield_now().await;
    counted(calls, x + 1)
}

#[udf(vector)]
fn twice(#[state] calls: &Calls, x: &Int64Array) -> Int64Array {
    calls.add((x.len() - x.null_count()) as i64);
    x.unary(|x| x.wrapping_mul(2))
}

#[udf]
fn backwards(#[state] calls: &Calls, list: Vec<Option<i64>>) -> Vec<Option<i64>> {
    counted(calls, list.into_iter().rev().collect())
}

#[udf]
fn tally(#[state] calls: &Calls, list: Vec<Option<i64>>) -> BTreeMap<i64, i64> {
    let mut counts = BTreeMap::new();
    list.into_iter().flatten().for_each(|x| *counts.entry(x).or_default() += 1);
    counted(calls, counts)
}

#[udf]
fn mirror(#[state] calls: &Calls, point: Point) -> Point {
    counted(calls, Point { x: point.x.map(|x| -x), ..point })
}

#[udf(table)]
fn upto(#[state] calls: &Calls, n: i64) -> impl Iterator<Item = i64> {
    counted(calls, 0..n % 4)
}

#[udf(table)]
fn shares(#[state] calls: &Calls, n: i64) -> impl Iterator<Item = anyhow::Result<i64>> {
    counted(calls, [n + 1, n].into_iter().map(ratio))
}

/// Reads its inputs as the digits of a number in `base`. With a base of 1 that is their sum.
#[derive(Serialize, Deserialize)]
struct Digest {
    base: i64,
    calls: Calls,
}

#[udf]
impl Aggregator for Digest {
    type Input = i64;
    /// The number, and `base` to the power of its length.
    type State = (i64, i64);
    type Output = i64;

    fn zero(&self) -> (i64, i64) {
        (0, 1)
    }

    fn update(&self, state: &mut (i64, i64), x: i64) {
        self.merge(state, counted(&self.calls, (x, self.base)));
    }

    fn merge(&self, state: &mut (i64, i64), (number, power): (i64, i64)) {
        *state = ((state.0 * power + number).rem_euclid(1009), state.1 * power % 1009);
    }

    fn finish(&self, (number, _): (i64, i64)) -> i64 {
        number
    }
}
