//! What outlives a release: an export with its metadata, and the SQL in a search's saved pipeline.

use firesteel::ml::classification::DecisionTreeClassifier;
use firesteel::ml::feature::*;
use firesteel::ml::functions::array_to_vector;
use firesteel::ml::param::HandleInvalid;
use firesteel::ml::{Estimator, Pipeline};
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;
use serde_json::{Map, Value};

use super::{assemble, assert_agrees, refusal};
use crate::support::spark;

const SQL: &str = include_str!("fixtures/prepare_v1.sql").trim_ascii_end();
const INPUTS: [&str; 7] = ["n", "code", "kind", "text", "tags", "vector", "array"];

/// Each column is null in one row, and `label` is 1 in just those.
fn rows() -> firesteel::Result<DataFrame> {
    let df = spark().sql(
        "SELECT if(id = 0, NULL, 1) AS n, if(id = 1, NULL, 1) AS code, if(id = 2, NULL, 'a') AS kind,
                if(id = 3, NULL, 'a') AS text, if(id = 4, NULL, array('a')) AS tags,
                if(id = 6, NULL, array(1, 2)) AS array, double(id < 7) AS label, id
         FROM range(0, 16, 1, 1)",
    )?;
    df.with_column("vector", when(expr("id != 5"), array_to_vector(expr("array(1D, 2D)"))))
}

#[test]
fn sql_of_version_1_exports_with_metadata_of_version_1_on_spark_4() -> anyhow::Result<()> {
    let (df, keep) = (rows()?, HandleInvalid::Keep);
    let indexer = StringIndexer::new()
        .set_input_cols(["n1", "code1", "kind1"])
        .set_output_cols(["i", "j", "k"]);
    let counter = CountVectorizerModel::from_vocabulary(df.spark_session(), ["a"])?;
    let names = IndexToString::new().set_labels(["whole", "gap"]);
    let model = Pipeline::new()
        .add_stage(SqlTransformer::new().set_statement(SQL))
        .add_stage(indexer.set_handle_invalid(keep))
        .add_stage(
            RegexTokenizer::new().set_pattern(",").set_input_col("text1").set_output_col("words"),
        )
        .add_stage(counter.clone().set_input_col("words").set_output_col("said"))
        .add_stage(counter.clone().set_input_col("tags1").set_output_col("tagged"))
        .add_stage(assemble(&["i", "j", "k", "said", "tagged", "vector1", "array1"]))
        .add_stage(DecisionTreeClassifier::new().set_max_depth(7))
        .add_stage(names.set_input_col("prediction").set_output_col("predictedLabel"))
        .fit(&df)?;
    let onnx = assert_agrees("export_v1", &model, &df)?;

    let metadata: Map<String, Value> =
        serde_json::from_str(include_str!("fixtures/metadata_v1.json"))?;
    for (key, document) in metadata {
        assert_eq!(onnx.metadata(&key).unwrap_or_default().parse::<Value>()?, document);
    }
    let later = SqlTransformer::new().set_statement(SQL.replace("firesteel 1", "firesteel 2"));
    assert!(refusal(later, &df).contains("is of version 2, and this firesteel reads version 1"));
    Ok(())
}

#[test]
fn a_stored_export_of_version_1_takes_each_kind_of_null() -> anyhow::Result<()> {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/ml/export/fixtures/export_v1.onnx");
    let labels = rows()?.select(OnnxModel::from_file(stored)?.predict(INPUTS).field("label"))?;
    assert_eq!(labels.collect_as::<String>()?, [["gap"; 7].as_slice(), &["whole"; 9]].concat());
    Ok(())
}
