#![allow(refining_impl_trait)]
use firesteel::prelude::*;
use firesteel::udf::sources::{DataSink, WriteJob};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Unmarked;

impl DataSink for Unmarked {
    type Written = ();

    fn write(&self, _: &WriteJob, _: Batches) -> anyhow::Result<()> {
        Ok(())
    }
}

impl Aggregator for Unmarked {
    type Input = i64;
    type State = i64;
    type Output = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn update(&self, _: &mut i64, _: i64) {}

    fn merge(&self, _: &mut i64, _: i64) {}

    fn finish(&self, state: i64) -> i64 {
        state
    }
}

fn main() {}
