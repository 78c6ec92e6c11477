//! Spark's own `transform` gives the right values. `scripts/check-onnx` runs these tests too, and
//! checks the same models in Python.

use std::path::Path;

use firesteel::ErrorKind;
use firesteel::ml::classification::*;
use firesteel::ml::feature::*;
use firesteel::ml::param::HandleInvalid;
use firesteel::ml::{
    AutoMl, Estimator, FeatureKind, Params, Pipeline, PipelineModel, Task, Transformer,
};
use firesteel::onnx::OnnxModel;
use firesteel::prelude::*;
use firesteel::types::Vector;

use crate::support::spark;

/// Exports `model`, and compares the two on every row of `df`.
fn assert_agrees(
    name: &str,
    model: &impl Transformer,
    df: &DataFrame,
    label: &str,
) -> anyhow::Result<OnnxModel> {
    let onnx = model.to_onnx(df)?;
    let inputs: Vec<_> =
        onnx.input_names().iter().map(|name| format!("`{}`", name.replace('`', "``"))).collect();
    let both = model.transform(df)?.with_column("onnx", onnx.predict(&inputs))?;
    let row = expr(format!("to_json(struct({}, {label} AS spark_label))", inputs.join(", ")));
    let same_label = col("onnx.label").eq(col(label));
    let rows: Vec<(String, bool, Vector, Vec<f64>)> =
        both.select((row, same_label, "probability", "onnx.probabilities"))?.collect_as()?;

    assert!(!rows.is_empty());
    let mut records = Vec::new();
    for (row, same_label, spark, ours) in rows {
        let spark = spark.to_vec();
        let close = spark.iter().zip(&ours).all(|(a, b)| (a - b).abs() < 1e-9);
        assert!(
            same_label && close && spark.len() == ours.len(),
            "{name}: {row}: {spark:?}, {ours:?}"
        );
        let mut record: serde_json::Value = serde_json::from_str(&row)?;
        record["spark_probabilities"] = spark.into();
        records.push(record);
    }
    if let Some(folder) = std::env::var_os("EXPORTED_MODELS") {
        let path = Path::new(&folder).join(name);
        onnx.save(path.with_extension("onnx"))?;
        std::fs::write(path.with_extension("json"), serde_json::to_vec(&records)?)?;
    }
    Ok(onnx)
}

/// Every kind of feature, each with nulls and each with a bearing on `y`. From id 300 on there are
/// categories and codes that earlier rows lack.
fn mixed(spark: &SparkSession, ids: &str) -> firesteel::Result<DataFrame> {
    spark.sql(format!(
        "SELECT if(a = 0, NULL, a / 10) AS `a.``b`,
                CASE WHEN b = 0 THEN NULL WHEN b = 1 THEN '' WHEN id > 360 THEN 'new' ELSE 'é' || b END AS kind,
                CASE WHEN c = 0 THEN NULL WHEN c = 1 THEN '' WHEN id > 380 THEN 'k1|new||k2|'
                     ELSE concat('k', c, '|k', c % 2, '|k', b) END AS codes,
                CASE WHEN d = 0 THEN NULL WHEN d = 1 THEN array() WHEN id > 340 THEN array('new', NULL, 't2')
                     ELSE array('t' || d, '', 't' || c) END AS tags,
                CASE WHEN e = 0 THEN NULL WHEN id > 390 THEN 99 ELSE e END AS zone,
                if(b = 2, NULL, a % 2 = 0) AS flag,
                CAST(d / 3 AS DECIMAL(30, 20)) AS price,
                element_at(array('low', 'mid', 'top'), 1 + (int(a > 4) + int(b < 3) + int(c = 2) + int(d = 3) + int(e = 1)) % 3) AS y
         FROM (SELECT id, pmod(hash(id, 1), 10) a, pmod(hash(id, 2), 5) b, pmod(hash(id, 3), 5) c,
                      pmod(hash(id, 4), 5) d, pmod(hash(id, 5), 4) e FROM range({ids}, 1, 1))"
    ))
}

const FEATURES: [&str; 7] = ["price", "tags", "a.`b", "kind", "codes", "zone", "flag"];

fn search(learner: impl Estimator, df: &DataFrame) -> firesteel::Result<PipelineModel> {
    let auto = AutoMl::new("y", Task::Multiclass)
        .features(FEATURES)
        .feature_kind("codes", FeatureKind::Delimited('|'))
        .feature_kind("zone", FeatureKind::Category);
    Ok(auto.try_first(learner).max_trials(1).fit(df)?.best_model().clone())
}

#[test]
fn a_searched_forest_agrees_on_nulls_and_unseen_values_after_a_save() -> anyhow::Result<()> {
    let (spark, folder) = (spark(), tempfile::tempdir()?);
    let forest = RandomForestClassifier::new().set_num_trees(6).set_max_depth(8);
    search(forest, &mixed(&spark, "0, 300")?)?.save(&spark, folder.path().join("model"))?;
    let model = PipelineModel::load(&spark, folder.path().join("model"))?;

    let onnx = assert_agrees("forest", &model, &mixed(&spark, "300, 400")?, "predictedLabel")?;
    assert_eq!(onnx.input_names(), FEATURES);
    assert_eq!(onnx.output_names(), ["label", "probabilities"]);
    Ok(())
}

#[test]
fn a_searched_linear_model_agrees_on_nulls_and_unseen_values() -> anyhow::Result<()> {
    let spark = spark();
    let model = search(LogisticRegression::new().set_max_iter(5), &mixed(&spark, "0, 300")?)?;
    assert_agrees("linear", &model, &mixed(&spark, "300, 400")?, "predictedLabel")?;
    // A batch in which no row has a token.
    let bare = mixed(&spark, "300, 400")?.filter("codes IS NULL AND tags IS NULL")?;
    assert_agrees("linear_without_tokens", &model, &bare, "predictedLabel")?;
    Ok(())
}

fn assemble(columns: &[&str]) -> VectorAssembler {
    VectorAssembler::new().set_input_cols(columns).set_output_col("features")
}

#[test]
fn values_at_a_threshold_and_beside_it_go_as_in_spark() -> anyhow::Result<()> {
    let spark = spark();
    let df = spark.sql(
        "SELECT if(id < 20, 0.1D, 0.2D) AS x, double(id >= 20) AS label FROM range(0, 40, 1, 1)",
    )?;
    let assembler = assemble(&["x"]).set_handle_invalid(HandleInvalid::Keep);
    let model =
        Pipeline::new().add_stage(assembler).add_stage(DecisionTreeClassifier::new()).fit(&df)?;

    // No float tells these three apart.
    let at: f64 = (0.1 + 0.2) / 2.0;
    let values = [at.next_down(), at, at.next_up()].map(|x| format!("({x}D)")).join(", ");
    let edge = spark.sql(format!("FROM VALUES {values}, (NULL) AS t(x) SELECT x"))?;
    let onnx = assert_agrees("threshold", &model, &edge, "prediction")?;
    let labels: Vec<f64> = edge.select(onnx.predict("x").field("label"))?.collect_as()?;
    assert_eq!(labels, [0.0, 0.0, 1.0, 1.0]);
    Ok(())
}

#[test]
fn hand_built_pipelines_agree_with_their_params() -> anyhow::Result<()> {
    let df = spark().sql(
        "SELECT 'c' || id % 7 AS kind, int(nullif(id % 4, 0)) AS n, array('w' || id % 3, 'w' || id % 2) AS words,
                string((id % 7 IN (1, 3, 4)) != (id % 11 = 0)) AS answer FROM range(0, 120, 1, 1)",
    )?;
    let indexer =
        StringIndexer::new().set_input_cols(["kind", "answer"]).set_output_cols(["index", "label"]);
    let encoder = OneHotEncoder::new().set_drop_last(false).set_handle_invalid(HandleInvalid::Keep);
    let features = Pipeline::new()
        .add_stage(indexer)
        .add_stage(encoder.set_input_col("filled").set_output_col("hot"));
    let imputer = Imputer::new().set_missing_value(1.0).set_input_col("n").set_output_col("filled");
    let counter =
        CountVectorizer::new().set_binary(true).set_input_col("words").set_output_col("has");
    let features = Pipeline::new()
        .add_stage(imputer)
        .add_stage(features)
        .add_stage(counter)
        .add_stage(assemble(&["index", "hot", "has"]))
        .fit(&df)?;
    let then = |learner| Pipeline::new().add_stage(features.clone()).add_stage(learner).fit(&df);
    let alone = Pipeline::new;

    let tree = then(alone().add_stage(DecisionTreeClassifier::new().set_thresholds([0.1, 0.9])))?;
    let onnx = assert_agrees("categorical_splits", &tree, &df, "prediction")?;
    let line =
        then(alone().add_stage(LogisticRegression::new().set_max_iter(3).set_threshold(0.45)))?;
    assert_agrees("binomial", &line, &df, "prediction")?;

    // Spark would fail on both of these rows.
    let score =
        |kind: Column| df.limit(1)?.select(onnx.predict(("n", kind, "words")).field("label"));
    assert_eq!(score(expr("string(NULL)"))?.collect_as::<Option<f64>>()?, [None]);
    let error = score(lit("new"))?.collect().unwrap_err();
    assert!(error.message().contains("kind has a category that training never saw"), "{error}");
    Ok(())
}

#[test]
fn a_feature_stage_alone_exports_its_column() -> anyhow::Result<()> {
    let df = spark().sql("SELECT 1 AS a, 'unused' AS b, 2.5F AS c")?;
    let onnx = assemble(&["c", "a"]).to_onnx(&df)?;
    let vectors = df.select(onnx.predict(("c", "a")).field("features"))?;
    assert_eq!(vectors.collect_as::<Vec<f64>>()?, [[2.5, 1.0]]);
    Ok(())
}

#[test]
fn a_stage_without_an_onnx_form_is_named() -> anyhow::Result<()> {
    fn refusal(stage: impl Transformer, df: &DataFrame) -> String {
        let model = Pipeline::new().add_stage(stage.clone()).fit(df).unwrap();
        let error = model.to_onnx(df).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Model);
        assert!(error.message().contains(stage.uid()), "{error}");
        error.message().to_owned()
    }
    let df = spark().sql("SELECT 'a b' AS text")?;
    let regex = RegexTokenizer::new().set_input_col("text");
    let sql = SqlTransformer::new().set_statement("SELECT *, upper(text) AS up FROM __THIS__");
    assert!(refusal(Tokenizer::new().set_input_col("text"), &df).contains("the stage Tokenizer"));
    assert!(refusal(regex.clone(), &df).contains("set_to_lowercase(false)"));
    assert!(refusal(regex.set_to_lowercase(false), &df).contains("splits only at fixed text"));
    assert!(refusal(sql, &df).contains("can't run its SQL"));
    Ok(())
}

#[test]
fn a_single_leaf_and_a_forest_of_tied_votes_agree() -> anyhow::Result<()> {
    let df = spark().sql(
        "SELECT hash(id, 1) % 9 AS a, hash(id, 2) % 9 AS b, double(pmod(hash(id), 3)) AS label \
         FROM range(0, 600, 1, 1)",
    )?;
    let features = Pipeline::new().add_stage(assemble(&["a", "b"]));
    let leaf = features.clone().add_stage(DecisionTreeClassifier::new().set_max_depth(0));
    assert_agrees("single_leaf", &leaf.fit(&df)?, &df, "prediction")?;
    let deep = RandomForestClassifier::new().set_num_trees(12).set_max_depth(14);
    assert_agrees("deep_forest", &features.add_stage(deep).fit(&df)?, &df, "prediction")?;
    Ok(())
}
