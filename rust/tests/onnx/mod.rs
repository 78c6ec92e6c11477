//! Scoring. `scripts/make-onnx-fixtures` writes the models, and says what each computes.

mod exported;
mod files;
mod in_process;
mod inputs;
mod outputs;
mod runtime;
mod shipping;
mod text;

use std::path::{Path, PathBuf};

use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;
use serde_json::Value as Json;

use crate::support::spark;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("onnx/models/{name}.onnx"))
}

fn model(name: &str) -> OnnxModel {
    OnnxModel::from_file(path(name)).unwrap()
}

/// Rows in one partition, which reach the worker as one batch.
fn values(rows: &str, names: &str) -> DataFrame {
    let df = spark().sql(format!("FROM VALUES {rows} AS t({names}) SELECT *"));
    df.unwrap().repartition(1).unwrap()
}

fn as_text(df: &DataFrame, column: Column) -> firesteel::Result<Vec<String>> {
    df.select(firesteel::functions::coalesce((column.cast("string"), lit("none"))))?.collect_as()
}

/// A file that another library's exporter wrote, or one that holds that library's predictions.
fn exported(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("onnx/exported").join(name)
}

fn predictions(name: &str) -> Json {
    serde_json::from_slice(&std::fs::read(exported(name)).unwrap()).unwrap()
}

fn as_json(df: &DataFrame, column: Column) -> anyhow::Result<Json> {
    let rows = df.select(firesteel::functions::to_json(column))?.collect_as::<Option<String>>()?;
    let parse = |row: Option<String>| serde_json::from_str(row.as_deref().unwrap_or("null"));
    Ok(Json::Array(rows.into_iter().map(parse).collect::<Result<_, _>>()?))
}

/// Equal, but for numbers that differ by no more than `within`.
#[track_caller]
fn assert_close(what: &str, found: &Json, expected: &Json, within: f64) {
    match (found, expected) {
        (Json::Number(a), Json::Number(b)) => {
            let gap = (a.as_f64().unwrap() - b.as_f64().unwrap()).abs();
            assert!(gap <= within, "{what} is {a}, not {b}");
        }
        (Json::Array(a), Json::Array(b)) if a.len() == b.len() => {
            for (index, (a, b)) in a.iter().zip(b).enumerate() {
                assert_close(&format!("{what}[{index}]"), a, b, within);
            }
        }
        (Json::Object(a), Json::Object(b)) if a.len() == b.len() => {
            for (key, b) in b {
                assert_close(&format!("{what}.{key}"), &found[key], b, within);
            }
        }
        _ => assert_eq!(found, expected, "{what}"),
    }
}
