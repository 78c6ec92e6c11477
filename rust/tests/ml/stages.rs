use firesteel::ErrorKind;
use firesteel::ml::classification::*;
use firesteel::ml::evaluation::MulticlassClassificationEvaluator;
use firesteel::ml::feature::*;
use firesteel::ml::param::*;
use firesteel::ml::{Estimator, Evaluator, Params, Pipeline, PipelineModel, Transformer};
use firesteel::prelude::*;
use firesteel::types::Vector;

use crate::support::spark;

fn vectors(df: &DataFrame, column: &str) -> Vec<Vec<f64>> {
    let vectors: Vec<Vector> = df.select(column).unwrap().collect_as().unwrap();
    vectors.iter().map(Vector::to_vec).collect()
}

/// The label is 1 from x = 10 on.
fn steps() -> Result<DataFrame, firesteel::Error> {
    spark().sql("SELECT id AS x, CAST(id >= 10 AS DOUBLE) AS label FROM range(0, 20, 1, 1)")
}

fn assembler() -> VectorAssembler {
    VectorAssembler::new().set_input_cols(["x"]).set_output_col("features")
}

#[test]
fn feature_stages_give_the_vectors_worked_out_by_hand() -> anyhow::Result<()> {
    let df = spark().sql(
        "FROM VALUES ('red', 'b;A;b', 1D), ('blue', 'b', NULL), ('red', 'A;c;b', 4D) \
         AS t(colour, text, size) SELECT /*+ COALESCE(1) */ *",
    )?;
    let indexer = StringIndexer::new().set_string_order_type(StringOrderType::AlphabetAsc);
    let model = Pipeline::new()
        .add_stage(indexer.set_input_col("colour").set_output_col("index"))
        .add_stage(OneHotEncoder::new().set_input_col("index").set_output_col("hot"))
        .add_stage(
            RegexTokenizer::new().set_pattern(";").set_input_col("text").set_output_col("words"),
        )
        .add_stage(
            CountVectorizer::new().set_min_df(2.0).set_input_col("words").set_output_col("counts"),
        )
        .add_stage(Imputer::new().set_input_cols(["size"]).set_output_cols(["filled"]))
        .add_stage(SqlTransformer::new().set_statement("SELECT *, -filled AS minus FROM __THIS__"))
        .add_stage(IndexToString::new().set_input_col("index").set_output_col("again"))
        .add_stage(Tokenizer::new().set_input_col("text").set_output_col("whole"))
        .add_stage(
            VectorAssembler::new().set_input_cols(["hot", "counts", "minus"]).set_output_col("all"),
        )
        .fit(&df)?;
    let out = model.transform(&df)?;

    let expected = [[0.0, 2.0, 1.0, -1.0], [1.0, 1.0, 0.0, -2.5], [0.0, 1.0, 1.0, -4.0]];
    assert_eq!(vectors(&out, "all"), expected);
    assert_eq!(out.filter("again = colour AND whole = array(lower(text))")?.count()?, 3);
    assert_eq!(model.stage::<StringIndexerModel>(0)?.labels_array()?, [["blue", "red"]]);
    assert_eq!(model.stage::<OneHotEncoderModel>(1)?.category_sizes()?, [2]);
    assert_eq!(model.stage::<CountVectorizerModel>(3)?.vocabulary()?, ["b", "a"]);
    Ok(())
}

#[test]
fn each_classifier_learns_a_step() -> anyhow::Result<()> {
    let df = assembler().transform(&steps()?)?;
    let tree = DecisionTreeClassifier::new().set_impurity(Impurity::Entropy).set_max_bins(20);
    let forest = RandomForestClassifier::new().set_num_trees(3).set_bootstrap(false);
    let forest = forest.set_feature_subset_strategy(FeatureSubsetStrategy::Fraction(1.0));
    let line = LogisticRegression::new().set_family(LogisticFamily::Binomial).set_max_iter(5);
    let (tree, forest, line) = (tree.fit(&df)?, forest.set_max_bins(20).fit(&df)?, line.fit(&df)?);

    let accuracy =
        MulticlassClassificationEvaluator::new().set_metric_name(MulticlassMetric::Accuracy);
    for predicted in [tree.transform(&df)?, forest.transform(&df)?, line.transform(&df)?] {
        assert_eq!(accuracy.evaluate(&predicted)?, 1.0);
    }
    assert!(tree.to_debug_string()?.contains("feature 0 <= 9.5"));
    assert_eq!((tree.depth()?, tree.num_nodes()?, forest.total_num_nodes()?), (1, 3, 9));
    assert_eq!((line.num_classes()?, line.num_features()?), (2, 1));

    // Setting a param on a model leaves its clones alone.
    let never = line.clone().set_threshold(1.0).set_prediction_col("never");
    assert_eq!(never.transform(&df)?.filter("never = 0")?.count()?, 20);
    assert_eq!(accuracy.evaluate(&line.transform(&df)?)?, 1.0);
    Ok(())
}

#[test]
fn log_loss_is_the_mean_of_minus_the_logarithms() -> anyhow::Result<()> {
    let df = spark().sql("FROM VALUES (0D, 0D, 0.5D, 0.5D), (1D, 0D, 0.75D, 0.25D) AS t(label, prediction, p, q) SELECT *")?;
    let df = VectorAssembler::new()
        .set_input_cols(["p", "q"])
        .set_output_col("probability")
        .transform(&df)?;
    let evaluator =
        MulticlassClassificationEvaluator::new().set_metric_name(MulticlassMetric::LogLoss);
    assert!((evaluator.evaluate(&df)? - 8_f64.ln() / 2.0).abs() < 1e-12);
    Ok(())
}

#[test]
fn pipelines_and_their_models_are_saved_and_loaded() -> anyhow::Result<()> {
    let df = steps()?;
    let (spark, folder) = (df.spark_session(), tempfile::tempdir()?);
    let (plan, fitted) = (folder.path().join("plan"), folder.path().join("fitted"));
    Pipeline::new().add_stage(assembler()).save(spark, &plan)?;
    let tree = DecisionTreeClassifier::new().set_max_bins(20);
    let model = Pipeline::load(spark, &plan)?.add_stage(tree.clone()).fit(&df)?;

    model.save(spark, &fitted)?;
    let refused = model.save(spark, &plan).unwrap_err();
    assert!(refused.message().contains("already exists"), "{refused}");
    assembler().write(spark).overwrite().save(&plan)?;
    assert!(
        VectorAssembler::load(spark, &plan)?.explain_params(spark)?.contains("current: features")
    );

    let loaded = PipelineModel::load(spark, &fitted)?;
    assert_eq!(loaded.stage_names()?, ["VectorAssembler", "DecisionTreeClassificationModel"]);
    assert_eq!(loaded.stage::<DecisionTreeClassificationModel>(1)?.uid(), tree.uid());
    assert_eq!(loaded.transform(&df)?.filter("prediction = label")?.count()?, 20);

    let error = loaded.stage::<LogisticRegressionModel>(1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Type);
    assert!(error.message().ends_with("0 VectorAssembler, 1 DecisionTreeClassificationModel"));
    Ok(())
}

#[test]
fn a_bad_param_fails_the_fit_and_is_named() -> anyhow::Result<()> {
    let error = LogisticRegression::new().set_max_iter(-1).fit(&steps()?).unwrap_err();
    assert!(error.message().contains("maxIter given invalid value -1"), "{error}");
    assert_eq!(error.location().map(|at| at.file()), Some(file!()));
    Ok(())
}
