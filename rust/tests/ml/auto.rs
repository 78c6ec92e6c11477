use std::time::Duration;

use firesteel::ml::classification::{DecisionTreeClassifier, GbtClassifier, LogisticRegression};
use firesteel::ml::{AutoMl, FeatureKind, Metric, Outcome, Search, Task, Transformer, Trial};
use firesteel::prelude::*;

use crate::support::spark;

fn rows(count: usize, columns: &str) -> DataFrame {
    spark().sql(format!("SELECT {columns} FROM range(0, {count}, 1, 1)")).unwrap()
}

fn scores(search: &Search) -> Vec<(String, Option<f64>)> {
    search.trials().iter().map(|trial| (trial.description(), trial.score())).collect()
}

#[test]
fn a_search_tries_each_classifier_and_ranks_them() -> anyhow::Result<()> {
    let df = rows(200, "id % 20 AS x, hash(id) % 7 AS noise, id % 20 < 7 AS y");
    let mut seen = Vec::new();
    let auto = AutoMl::new("y", Task::Binary).metric(Metric::AreaUnderRoc).max_trials(6);
    let search = auto.fit_with_callback(&df, |trial| seen.push(trial.learner().to_owned()))?;

    let learners = [
        "DecisionTreeClassifier",
        "LogisticRegression",
        "RandomForestClassifier",
        "NaiveBayes",
        "GBTClassifier",
        "MultilayerPerceptronClassifier",
    ];
    assert_eq!(seen, learners);
    assert_eq!(search.leaderboard().len(), 6, "{:?}", search.trials());
    assert!(search.leaderboard()[1..].iter().rev().is_sorted_by_key(Trial::score));
    assert_eq!(search.best_trial().score(), Some(1.0));
    assert_eq!(search.labels(), ["false", "true"]);
    let predicted = search.best_model().transform(&df.drop("y")?)?;
    assert_eq!(predicted.filter("predictedLabel = string(x < 7)")?.count()?, 200);
    Ok(())
}

#[test]
fn a_search_tries_each_regressor_and_finds_a_line() -> anyhow::Result<()> {
    let df = rows(200, "id AS x, 'c' || id % 2 AS kind, 3 * id + 100 * (id % 2) AS y");
    let search = AutoMl::new("y", Task::Regression).max_trials(4).fit(&df)?;

    let mut board: Vec<_> = search.leaderboard().iter().map(Trial::learner).collect();
    board[1..].sort_unstable();
    assert_eq!(
        board,
        ["LinearRegression", "DecisionTreeRegressor", "GBTRegressor", "RandomForestRegressor"]
    );
    let new = spark().sql("SELECT 1000 AS x, 'c1' AS kind")?;
    let predicted: Vec<f64> =
        search.best_model().transform(&new)?.select("prediction")?.collect_as()?;
    assert!((predicted[0] - 3100.0).abs() < 1.0, "{predicted:?}");
    Ok(())
}

#[test]
fn patience_ends_a_search_that_many_trials_after_its_last_improvement() -> anyhow::Result<()> {
    // The tree cannot fit a line exactly, and nothing after the linear regression can beat it.
    let df = rows(200, "id AS x, 3 * id AS y");
    let auto = AutoMl::new("y", Task::Regression).max_trials(9);
    let search = auto.clone().patience(2).fit(&df)?;
    assert_eq!((search.best_trial().number(), search.trials().len()), (2, 4));

    assert_eq!(auto.clone().patience(2).max_trials(3).fit(&df)?.trials().len(), 3);
    assert!(auto.patience(0).fit(&df).unwrap_err().message().contains("`patience` is 0"));
    Ok(())
}

#[test]
fn failed_trials_before_the_first_model_do_not_use_up_the_patience() -> anyhow::Result<()> {
    // Boosted trees fail on three classes. The decision tree is then perfect, so it stays the best.
    let df = rows(90, "id % 3 AS x, id % 3 AS y");
    let auto = AutoMl::new("y", Task::Multiclass).metric(Metric::Accuracy).max_trials(9);
    let search = auto.try_first(GbtClassifier::new()).patience(1).fit(&df)?;
    assert!(matches!(search.trials()[0].outcome(), Outcome::Failed(_)));
    assert_eq!((search.best_trial().number(), search.trials().len()), (2, 3));
    Ok(())
}

#[test]
fn a_seed_and_a_trial_count_repeat_however_the_rows_come() -> anyhow::Result<()> {
    let df =
        rows(120, "nullif(id % 20, 3) AS x, array(string(id % 6)) AS tags, pmod(hash(id), 3) AS y");
    let auto = AutoMl::new("y", Task::Multiclass).seed(3).max_trials(1);
    let search = scores(&auto.fit(&df)?);

    // A score of 0 would be the same for any choice of validation rows.
    assert!(search[0].1 > Some(0.05), "{search:?}");
    assert_eq!(scores(&auto.fit(&df.repartition(3)?)?), search);
    Ok(())
}

#[test]
fn a_learner_that_memorises_gains_nothing_in_validation() -> anyhow::Result<()> {
    let df = rows(200, "id AS x, hash(id) % 2 = 0 AS coin");
    let memoriser = DecisionTreeClassifier::new().set_max_depth(30).set_max_bins(160);
    let auto = AutoMl::new("coin", Task::Binary).metric(Metric::Accuracy).try_first(memoriser);
    let search = auto.max_trials(1).fit(&df)?;

    // A coin's accuracy on 40 rows has a standard deviation of 0.08.
    assert!(search.best_trial().score().unwrap() < 0.75, "{}", search.best_trial());
    let remembered = search.best_model().transform(&df)?.filter("predictedLabel = string(coin)")?;
    assert!(remembered.count()? > 170);
    Ok(())
}

#[test]
fn a_failed_trial_and_one_that_overruns_the_budget_still_leave_a_model() -> anyhow::Result<()> {
    let df = rows(60, "id AS x, hash(id) % 2 = 0 AS coin");
    let search = AutoMl::new("coin", Task::Binary)
        .try_first(LogisticRegression::new().set_max_iter(-1))
        .try_first(GbtClassifier::new().set_max_iter(1_000_000))
        .budget(Duration::from_secs(2))
        .max_trials(3)
        .fit(&df)?;

    let [broken, endless, tree] = search.trials() else { panic!("{:?}", search.trials()) };
    assert!(matches!(broken.outcome(), Outcome::Failed(e) if e.message().contains("maxIter")));
    assert!(matches!(endless.outcome(), Outcome::Cancelled), "{endless}");
    assert!(matches!(tree.outcome(), Outcome::Scored), "{tree}");
    assert_eq!(Vec::from_iter(search.leaderboard().iter().map(Trial::number)), [3]);
    assert_eq!(df.spark_session().spark_context().get_job_tags()?, [""; 0]);
    Ok(())
}

#[test]
fn features_follow_from_the_columns_and_a_spent_budget_gives_one_trial() -> anyhow::Result<()> {
    let mut df = rows(
        200,
        "id % 3 = 0 AS flag, 'New York ' || id % 3 AS city, concat('k', id % 2, ',k', id % 5) AS keys, \
         'Row ' || id AS text, 'One of many remarks, ' || id % 40 AS remark, \
         array(string(id % 4)) AS list, array(id, 1) AS pair, if(id = 7, 1, NULL) AS rare, \
         if(id > 4, id % 2, NULL) AS y",
    );
    use FeatureKind::*;
    let mut expected = vec![Number, Category, Delimited(','), Text, Text, Tokens, Vector, Number];
    let auto = AutoMl::new("y", Task::Binary).budget(Duration::ZERO);
    if df.spark_session().version() < "4" {
        let error = auto.fit(&df).unwrap_err();
        assert!(error.message().contains("array `pair` needs Spark 4.0"), "{error}");
        df = df.drop("pair")?;
        expected.retain(|kind| *kind != Vector);
    }
    let search = auto.fit(&df)?;

    let kinds: Vec<_> = search.features().iter().map(|(_, kind)| *kind).collect();
    assert_eq!(kinds, expected);
    assert_eq!(search.trials().len(), 1);
    let predicted = search.best_model().transform(&df)?;
    assert_eq!(predicted.filter("predictedLabel = string(y)")?.count()?, 195);
    Ok(())
}

#[test]
fn data_that_nothing_can_be_learnt_from_is_explained() {
    let cases = [
        (0, "id AS x, id % 2 AS y", "no row has a value in the label `y`"),
        (9, "id AS x, 'A' AS y", "the label `y` has one class, \"A\""),
        (9, "id AS x, id % 3 AS y", "has 3 classes, and the task is binary"),
        (4, "id AS x, id % 2 AS y", "4 rows have a label, which is too few"),
        (9, "id AS x, string(NULL) AS gap, id % 2 AS y", "the column `gap` is null or empty"),
        (9, "double('NaN') AS gap, id % 2 AS y", "the column `gap` is null or empty"),
        (9, "current_date() AS day, id % 2 AS y", "the column `day` is of type date"),
        (9, "id AS x, id % 2 AS z", "there is no column `y` among: x, z"),
        (9, "id % 2 AS y", "there is no column to predict `y` from"),
        (9, "id AS prediction, id % 2 AS y", "a feature can't be named `prediction`"),
        (9, "double('inf') AS x, id % 2 AS y", "the column `x` has infinite values"),
        (9, "sequence(0, id) AS x, id % 2 AS y", "has arrays of 1 to 9 numbers"),
    ];
    for (count, columns, expected) in cases {
        let error = AutoMl::new("y", Task::Binary).fit(&rows(count, columns)).unwrap_err();
        assert!(error.message().contains(expected), "{columns}: {error}");
    }
    let df = rows(9, "id AS x, 'A' AS word, 1 AS one");
    let regression = |label| AutoMl::new(label, Task::Regression).features("x");
    let cases = [
        (regression("word"), "a regression needs numbers"),
        (regression("one"), "the label `one` is 1 in every row"),
        (regression("one").metric(Metric::F1), "F1 does not suit the task Regression"),
        (regression("one").max_trials(0), "needs at least one trial"),
        (regression("one").feature_kind("x", FeatureKind::Text), "cast it first"),
    ];
    for (auto, expected) in cases {
        let error = auto.fit(&df).unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
}

#[test]
fn in_a_small_table_a_narrow_lead_must_hold_on_all_folds() -> anyhow::Result<()> {
    let df = rows(100, "id % 2 AS x, id % 2 AS y");
    let coin = DecisionTreeClassifier::new().set_max_depth(0);
    let timid = LogisticRegression::new().set_reg_param(10.0).set_max_iter(1);
    let search =
        AutoMl::new("y", Task::Binary).try_first(coin).try_first(timid).max_trials(3).fit(&df)?;

    // The third wins by so much that one fold decides.
    let board: Vec<_> = search.leaderboard().iter().map(|t| (t.number(), t.folds())).collect();
    assert_eq!(board, [(3, 1), (2, 5), (1, 5)]);
    // Each fold has as many rows of one class as of the other.
    assert!((search.trials()[0].score().unwrap() - 2_f64.ln()).abs() < 1e-12);
    Ok(())
}

fn tree_accuracy(df: &DataFrame) -> anyhow::Result<f64> {
    let tree = DecisionTreeClassifier::new().set_max_depth(30);
    let auto = AutoMl::new("y", Task::Binary).metric(Metric::Accuracy).try_first(tree);
    Ok(auto.max_trials(1).fit(df)?.best_trial().score().unwrap())
}

#[test]
fn copies_of_a_row_do_not_make_random_labels_look_predictable() -> anyhow::Result<()> {
    for copies in [2, 6] {
        let columns = "id % 300 AS n, concat('c', id % 300) AS name, hash(id % 300) > 0 AS y";
        let accuracy = tree_accuracy(&rows(300 * copies, columns))?;
        // A coin's accuracy on 60 rows has a standard deviation of 0.065.
        assert!((0.3..0.7).contains(&accuracy), "{accuracy} with {copies} copies");
    }
    Ok(())
}

#[test]
fn features_with_few_values_are_scored_on_rows_that_repeat() -> anyhow::Result<()> {
    let both = "id % 2 = 0 AS a, id % 4 < 2 AS b, id % 4 = 0 AS y";
    assert_eq!(tree_accuracy(&rows(200, both))?, 1.0);
    let categories = "concat('c', id % 26) AS kind, hash(id % 26) > 0 AS y";
    assert_eq!(tree_accuracy(&rows(260, categories))?, 1.0);
    Ok(())
}

#[test]
fn an_area_needs_five_different_rows_of_each_class() {
    let df = rows(200, "id % 100 AS x, id % 100 < 3 AS y");
    let auto = AutoMl::new("y", Task::Binary).metric(Metric::AreaUnderRoc).max_trials(1);
    let error = auto.fit(&df).unwrap_err();
    assert!(error.message().contains("too few different rows"), "{error}");
}
