use std::time::Duration;

use firesteel::ml::classification::{
    DecisionTreeClassifier, LogisticRegression, RandomForestClassifier,
};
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
fn a_seeded_search_tries_each_learner_and_repeats() -> anyhow::Result<()> {
    let df = rows(200, "id % 20 AS x, hash(id) % 7 AS noise, (id % 20) div 7 AS y");
    let auto = AutoMl::new("y", Task::Multiclass).max_trials(4).seed(3);
    let mut seen = Vec::new();
    let search = auto.fit_with_callback(&df, |trial| seen.push(trial.learner().to_owned()))?;

    let tree = "DecisionTreeClassifier";
    assert_eq!(seen, [tree, "LogisticRegression", "RandomForestClassifier", tree]);
    assert!(search.leaderboard().is_sorted_by_key(Trial::score));
    assert_eq!(search.leaderboard().len(), 4);
    assert_eq!(search.labels(), ["0", "1", "2"]);
    let predicted = search.best_model().transform(&df.drop("y")?)?;
    assert_eq!(predicted.filter("predictedLabel = string(x div 7)")?.count()?, 200);

    let shuffled = df.repartition(3)?;
    assert_eq!(scores(&auto.fit(&shuffled)?), scores(&search));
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
fn a_spent_budget_and_a_failed_trial_still_give_a_model() -> anyhow::Result<()> {
    let df = rows(
        60,
        "id % 2 = 0 AS even, concat('c', id % 3) AS class, concat('k', id % 2, ',k', id % 5) AS keys, \
         concat('row number ', id) AS text, array(string(id % 4)) AS list, if(id > 4, id % 2, NULL) AS y",
    );
    let broken = LogisticRegression::new().set_max_iter(-1);
    let search =
        AutoMl::new("y", Task::Binary).try_first(broken).budget(Duration::ZERO).fit(&df)?;

    let [failed, tree] = search.trials() else { panic!("{:?}", search.trials()) };
    assert!(matches!(failed.outcome(), Outcome::Failed(e) if e.message().contains("maxIter")));
    assert_eq!((search.best_trial().number(), tree.learner()), (2, "DecisionTreeClassifier"));
    use FeatureKind::*;
    let kinds: Vec<_> = search.features().iter().map(|(_, kind)| *kind).collect();
    assert_eq!(kinds, [Number, Category, Delimited(','), Delimited(' '), Tokens]);
    Ok(())
}

#[test]
fn a_trial_that_overruns_the_budget_is_cancelled() -> anyhow::Result<()> {
    let df = rows(2000, "id AS x, hash(id) % 2 = 0 AS coin");
    let endless = RandomForestClassifier::new().set_num_trees(2000).set_max_depth(30);
    let auto = AutoMl::new("coin", Task::Binary)
        .try_first(DecisionTreeClassifier::new().set_max_depth(0))
        .try_first(endless.set_max_memory_in_mb(0));
    // On a busy machine the first trial may use a small budget up.
    let mut searches =
        (1..).map(|n| auto.clone().budget(Duration::from_secs(1 << n)).fit(&df).unwrap());
    let search = searches.find(|search| search.trials().len() > 1).unwrap();

    assert!(matches!(search.trials(), [_, last] if matches!(last.outcome(), Outcome::Cancelled)));
    assert_eq!(
        search.best_model().transform(&df)?.select("predictedLabel")?.distinct()?.count()?,
        1
    );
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
        (9, "double('inf') AS x, id % 2 AS y", "every trial failed"),
    ];
    for (count, columns, expected) in cases {
        let error = AutoMl::new("y", Task::Binary).fit(&rows(count, columns)).unwrap_err();
        assert!(error.message().contains(expected), "{columns}: {error}");
    }
}

#[test]
fn in_a_small_table_a_trial_takes_the_lead_only_on_all_folds() -> anyhow::Result<()> {
    let df = rows(100, "id % 2 AS x, id % 2 AS y");
    let coin = DecisionTreeClassifier::new().set_max_depth(0);
    let search = AutoMl::new("y", Task::Binary)
        .try_first(coin.clone())
        .try_first(coin)
        .max_trials(3)
        .fit(&df)?;

    let board: Vec<_> = search.leaderboard().iter().map(|t| (t.number(), t.folds())).collect();
    assert_eq!(board, [(3, 5), (1, 5), (2, 1)]);
    // Each fold has as many rows of one class as of the other.
    assert!((search.trials()[0].score().unwrap() - 2_f64.ln()).abs() < 1e-12);
    Ok(())
}
