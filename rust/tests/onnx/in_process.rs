//! Scoring inside the user's own code: on the executors, and on the driver.

use std::collections::HashMap;
use std::sync::Arc;

use firesteel::arrow::array::cast::AsArray;
use firesteel::arrow::array::{ArrayRef, Float64Array, LargeStringArray};
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;

use super::model;
use crate::support::spark;

#[udf]
fn of_row(#[state] model: &OnnxModel, x: f64) -> firesteel::Result<f64> {
    model.score(x)
}

#[udf(vector)]
fn of_batch(#[state] model: &OnnxModel, x: &Float64Array) -> firesteel::Result<Float64Array> {
    Ok(model.score_arrays(&[Arc::new(x.clone())])?.column(0).as_primitive().clone())
}

#[udf]
fn of_partition(#[state] model: &OnnxModel, ids: Rows<i64>) -> firesteel::Result<Vec<f32>> {
    model.score_all(ids.map(|id| (id, 0, 1)))
}

#[test]
fn a_function_of_any_kind_can_hold_a_model() -> anyhow::Result<()> {
    let (ids, line) =
        (spark().range_with_partitions(0, 3, 1, 1)?, model("line").with_outputs("y")?);
    let (first, second) = (line.clone(), model("outside"));
    let both = udf_fn!([first: OnnxModel, second: OnnxModel] |x: f64| -> firesteel::Result<f32> {
        second.score((first.score::<_, f64>(x)?, 0, 0))
    });
    let calls = (of_row::with(line.clone()).call("id"), of_batch::with(line).call("id"));
    let found = ids.select((calls.0, calls.1, both.call("id")))?.collect_as::<(f64, f64, f32)>()?;
    assert_eq!(found, [(1.0, 1.0, 1.5), (3.0, 3.0, 3.5), (5.0, 5.0, 5.5)]);

    let scored = ids.as_dataset::<i64>()?.map_partitions(of_partition::with(model("outside")))?;
    assert_eq!(scored.collect()?, [100.5, 101.5, 102.5]);
    Ok(())
}

#[test]
fn the_driver_scores_rust_values_without_spark() -> anyhow::Result<()> {
    #[derive(SparkType)]
    struct Order {
        rebate: i32,
        costs: Vec<f64>,
    }
    assert_eq!(model("price").score::<_, f64>(Order { rebate: 1, costs: vec![2.0, 3.5] })?, 4.5);
    assert!(model("price").score_all::<Order, f64>([])?.is_empty());

    #[derive(SparkType)]
    struct Verdict {
        odds: HashMap<String, f32>,
        label: String,
    }
    let Verdict { odds, label } = model("zip_map").score((0.0, 2_f64.ln()))?;
    assert!(label == "b" && (odds["b"] - 0.5).abs() < 1e-5);

    let texts: ArrayRef = Arc::new(LargeStringArray::from(vec![Some("a"), None, Some("b")]));
    let same = model("text").score_arrays(&[texts.slice(1, 2)])?;
    assert_eq!(same.column(0).as_string::<i32>().iter().collect::<Vec<_>>(), [None, Some("b")]);

    let error = model("text").score::<_, String>(1).unwrap_err();
    assert!(error.message().contains("wants `text`: string[?], and got int"), "{error}");
    Ok(())
}

#[test]
fn a_model_is_serialised_only_as_a_function_s_state() {
    let error = serde_json::to_string(&model("line")).unwrap_err();
    assert!(error.to_string().contains("it needs no broadcast"), "{error}");
}

#[test]
fn sql_passes_a_models_inputs_by_name() -> anyhow::Result<()> {
    let spark = spark();
    spark.udf().register("price", model("price").udf())?;
    let query = "SELECT price(rebate => 1D, costs => array(4D, 6D)).price";
    assert_eq!(spark.sql(query)?.collect_as::<f64>()?, [9.0]);
    Ok(())
}
