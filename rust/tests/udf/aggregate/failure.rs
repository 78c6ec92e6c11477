//! A step that fails, or a call that does not fit, is an error that says so.

use anyhow::ensure;
use firesteel::prelude::*;
use firesteel::{ErrorKind, Result};
use serde::{Deserialize, Serialize};

use crate::support::spark;

#[derive(Serialize, Deserialize)]
struct Fussy {
    fails_in: String,
}

#[udf]
impl Aggregator for Fussy {
    type Input = i64;
    type State = ();
    type Output = i64;

    fn zero(&self) {}

    fn update(&self, (): &mut (), _: i64) -> anyhow::Result<()> {
        ensure!(self.fails_in != "update", "no update today");
        Ok(())
    }

    fn merge(&self, (): &mut (), (): ()) {
        assert!(self.fails_in != "merge", "no merge today");
    }

    fn finish(&self, (): ()) -> Result<i64, String> {
        Err("no finish today".to_owned())
    }
}

#[test]
fn a_step_that_fails_names_the_aggregate_and_the_cause() -> Result<()> {
    let numbers = spark().range_with_partitions(0, 4, 1, 2)?;
    for step in ["update", "merge", "finish"] {
        let fussy = Fussy { fails_in: step.to_owned() };
        let error = numbers.select(fussy.call("id"))?.collect().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Udf);
        let parts = ["`Fussy`", file!(), &format!("no {step} today")];
        assert!(parts.iter().all(|part| error.message().contains(part)), "{error}");
    }
    Ok(())
}

#[test]
fn a_wrong_number_of_columns_is_refused() -> Result<()> {
    let (spark, labels) = (spark(), super::Labels);
    let error = spark.range(1)?.select(labels.call("id")).unwrap_err();
    assert!(error.message().contains("`Labels` takes 2 argument(s), not 1"), "{error}");
    Ok(())
}
